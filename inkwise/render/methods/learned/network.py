"""Runs the network over a page's planes, in tiles that leave no seams."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from inkwise.imaging.networks import open_network
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask

# Released weights stay, since recipes name their version. A name ends with the start of the file's SHA-256.
WEIGHTS = {
    1: Path(__file__).with_name("ink-1-b3e4062c.onnx"),
    2: Path(__file__).with_name("ink-2-7d13c7a3.onnx"),
}

_STRIDE = 8  # of the network's coarsest level: a tile starts on a multiple of it, as the page does
_REACH = 56  # pixels; no answer depends on anything further off
_TILES = {1: 1024, 2: 1536}  # pixels a side; version 2 computes in bytes, which take less memory


def probabilities(planes: Array, wanted: Mask, version: int, tile: int | None = None) -> Grey:
    """Of ink, from 0 to 255, at twice the planes' size. Where `wanted` is 0 it is 0, and costs little."""
    height, width = wanted.shape
    planes = np.pad(planes, ((0, 0), (0, -height % _STRIDE), (0, -width % _STRIDE)), mode="edge")
    ink = np.zeros((2 * height, 2 * width), np.uint8)
    for box in _tiles(wanted, tile or _TILES[version]):
        left, top = (max(0, start - _REACH) // _STRIDE * _STRIDE for start in (box.x, box.y))
        right, bottom = (-(-(end + _REACH) // _STRIDE) * _STRIDE for end in (box.x + box.w, box.y + box.h))
        seen = np.ascontiguousarray(planes[None, :, top:bottom, left:right])
        answer = _session(version).run(None, {"planes": seen})[0][0, 0]
        mask = cv2.resize(wanted[box.slices], None, fx=2, fy=2, interpolation=cv2.INTER_NEAREST)
        ink[box.scaled(2).slices] = answer[box.moved(-left, -top).scaled(2).slices] & mask
    return ink


def _tiles(wanted: Mask, side: int) -> Iterator[Box]:
    """Equal parts of what is wanted, each cut down to its own share of that."""
    x, y, w, h = cv2.boundingRect(wanted)
    for rows in np.array_split(np.arange(y, y + h), -(-h // side)) if h else ():
        for columns in np.array_split(np.arange(x, x + w), -(-w // side)):
            part = Box(int(columns[0]), int(rows[0]), len(columns), len(rows))
            box = Box(*cv2.boundingRect(wanted[part.slices])).moved(part.x, part.y)
            if box.area:
                yield box


@cache
def _session(version: int) -> Any:
    return open_network(WEIGHTS[version])
