"""A small U-Net whose deepest level sees the whole page."""

from itertools import pairwise
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn.functional import interpolate, pixel_shuffle, relu

from inkwise.analysis.region_map import CELLS, PLANES, RegionMap

_WIDTHS = (16, 32, 48, 64)  # channels, at 64, 32, 16 and 8 cells a side


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        steps = list(pairwise(_WIDTHS))
        self.stem = _layer(PLANES, _WIDTHS[0], 2, stride=2)
        self.down = nn.ModuleList(_layer(above, below, 3, stride=2) for above, below in steps)
        self.across = nn.ModuleList(_layer(below, below, 3) for _, below in steps)
        self.page = nn.Conv2d(_WIDTHS[-1], _WIDTHS[-1], 1)
        self.deep = nn.ModuleList(_layer(_WIDTHS[-1], _WIDTHS[-1], 3) for _ in range(3))
        self.up = nn.ModuleList(nn.Conv2d(below, above, 1) for above, below in steps)
        self.back = nn.ModuleList(_layer(above, above, 3) for above, _ in steps)
        self.head = nn.Conv2d(_WIDTHS[0], 4 * len(RegionMap._fields), 1)

    def forward(self, planes: Tensor) -> Tensor:
        """From bytes to logits."""
        level, skipped = self.stem(planes.float().sub_(128)), []
        for down, across in zip(self.down, self.across, strict=True):
            skipped.append(level)
            level = down(level)
            level = level + across(level)
        level = level + relu(self.page(level.mean((2, 3), keepdim=True)))
        for layer in self.deep:
            level = level + layer(level)
        for up, back in zip(self.up[::-1], self.back[::-1], strict=True):
            level = skipped.pop() + interpolate(up(level), scale_factor=2.0)
            level = level + back(level)
        return pixel_shuffle(self.head(level), 2)


def export(network: Network, file: Path) -> None:
    """As ONNX, from bytes to probabilities."""
    torch.onnx.export(
        nn.Sequential(network, nn.Sigmoid()).eval(),
        (torch.zeros(1, PLANES, CELLS, CELLS, dtype=torch.uint8),),
        file,
        input_names=["planes"],
        output_names=["regions"],
        opset_version=17,
        dynamo=False,
    )


def _layer(inputs: int, outputs: int, side: int, stride: int = 1) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, side, stride, (side - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))
