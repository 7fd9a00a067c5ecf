"""A three-level U-Net that works at half its input's size and less, and answers at twice that size."""

import onnx
import torch
from torch import Tensor, nn
from torch.nn.functional import interpolate, relu

from inkwise.render.methods.learned.features import PLANES, UNIT, ZERO
from inkwise.render.methods.learned.network import WEIGHTS

INPUT_STEP = 2 / UNIT  # of a byte
_HALF, _QUARTER, _EIGHTH = 24, 48, 64  # channels


class Network(nn.Module):
    """It has no normalisation and no pooling over the page, so a tile gives what the whole page would."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Conv2d(PLANES, _HALF, 4, 2, 1)
        self.at_half = _convolution(_HALF, _HALF)
        self.to_quarter = _convolution(_HALF, _QUARTER, stride=2)
        self.at_quarter = _convolution(_QUARTER, _QUARTER)
        self.to_eighth = _convolution(_QUARTER, _EIGHTH, stride=2)
        self.at_eighth = nn.ModuleList(_convolution(_EIGHTH, _EIGHTH) for _ in range(3))
        self.from_eighth = nn.Conv2d(_EIGHTH, _QUARTER, 1)
        self.back_at_quarter = _convolution(_QUARTER, _QUARTER)
        self.from_quarter = nn.Conv2d(_QUARTER, _HALF, 1)
        self.back_at_half = _convolution(_HALF, 32)
        self.mix = nn.Conv2d(32, 32, 1)
        self.head = nn.Conv2d(32, 16, 1)

    def forward(self, planes: Tensor) -> Tensor:
        """Map the planes' bytes to logits. Each channel is one pixel of a 4 by 4 block of the output."""
        half = relu(self.stem((planes.float() - ZERO) * INPUT_STEP))
        half = half + relu(self.at_half(half))
        quarter = relu(self.to_quarter(half))
        quarter = quarter + relu(self.at_quarter(quarter))
        eighth = relu(self.to_eighth(quarter))
        for layer in self.at_eighth:
            eighth = eighth + relu(layer(eighth))
        quarter = quarter + interpolate(self.from_eighth(eighth), scale_factor=2.0)
        quarter = quarter + relu(self.back_at_quarter(quarter))
        half = relu(self.back_at_half(half + interpolate(self.from_quarter(quarter), scale_factor=2.0)))
        logits: Tensor = self.head(half + relu(self.mix(half)))
        return logits


def first_version() -> Network:
    """Return the network with the weights of version 1, from which training continues."""
    network = Network()
    stored = {one.name: onnx.numpy_helper.to_array(one) for one in onnx.load(WEIGHTS[1]).graph.initializer}
    network.load_state_dict({name: torch.tensor(stored[f"network.{name}"]) for name in network.state_dict()})
    return network


def _convolution(inputs: int, outputs: int, stride: int = 1) -> nn.Conv2d:
    return nn.Conv2d(inputs, outputs, 3, stride, 1)
