"""Muon (Jordan and others, 2024): momentum, made orthogonal. PyTorch's own takes no convolution kernels."""

from collections.abc import Iterable

import torch
from torch import Tensor

_MOMENTUM = 0.95
_DECAY = 0.03
_QUINTIC = 3.4445, -4.775, 2.0315  # the paper's Newton-Schulz coefficients


class Muon:
    def __init__(self, kernels: Iterable[Tensor]) -> None:
        self.kernels = list(kernels)
        self.velocities = [torch.zeros_like(kernel) for kernel in self.kernels]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for kernel, velocity in zip(self.kernels, self.velocities, strict=True):
            assert kernel.grad is not None
            velocity.lerp_(kernel.grad, 1 - _MOMENTUM)
            update = _orthogonal(kernel.grad.lerp(velocity, _MOMENTUM).flatten(1))
            kernel.mul_(1 - rate * _DECAY).sub_(update.view(kernel.shape), alpha=rate)


def _orthogonal(matrix: Tensor) -> Tensor:
    a, b, c = _QUINTIC
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix
