"""The training losses: the error against the target's pixels, and how well the binarized ink reads."""

import torch
from torch import Tensor
from torch.nn.functional import (
    binary_cross_entropy_with_logits,
    interpolate,
    pad,
    pixel_shuffle,
    pixel_unshuffle,
)

from inkwise.model.box import Box
from training.batches import Batch, Example
from training.network import Network
from training.recognizer import recognizer

_THRESHOLDS = 0.4, 0.6
_OUTPUT_SIZES = 0.6, 1  # as a share of the map's; a page is delivered with type of 20 pixels or more
_MARGINS = 0.04, 0.14  # of a line's height


def losses(network: Network, batch: Batch) -> tuple[Tensor, Tensor]:
    patches, strips = (
        network(torch.from_numpy(part.planes).contiguous(memory_format=torch.channels_last)) for part in batch
    )
    pixels = 0.6 * _pixel_loss(patches, batch.patches) + 0.4 * _pixel_loss(strips, batch.strips)
    return pixels, _reading_loss(pixel_shuffle(strips.sigmoid(), 4), batch.strips)


def _pixel_loss(logits: Tensor, example: Example) -> Tensor:
    target, weight = (pixel_unshuffle(torch.from_numpy(part), 4) for part in (example.target, example.weight))
    return binary_cross_entropy_with_logits(logits, target, weight)


def _reading_loss(maps: Tensor, strips: Example) -> Tensor:
    reader = recognizer(strips.phrases[0].lang)
    texts = [reader.coded(phrase.text or "") for phrase in strips.phrases]
    if drawn := [index for index, phrase in enumerate(strips.phrases) if phrase.text is None]:
        targets = torch.from_numpy(strips.target)
        clean = [_line(targets[index], strips.phrases[index].box, reader.height) for index in drawn]
        for index, text in zip(drawn, reader.read(clean), strict=True):
            texts[index] = text
    lines = [
        _line(_binarized(one), phrase.box, reader.height)
        for one, phrase in zip(maps, strips.phrases, strict=True)
    ]
    # The logarithm keeps a phrase that can't be read, or has a wrong text, from outweighing the others.
    return reader.misreading(lines, texts).log1p().mean()


def _binarized(ink: Tensor) -> Tensor:
    """Binarize at a random size and threshold, so that none is overfitted. The gradient passes through."""
    size = ink.shape[1:]
    ink = interpolate(ink[None], scale_factor=_between(*_OUTPUT_SIZES), mode="bilinear", antialias=True)
    bits = ink + ((ink > _between(*_THRESHOLDS)).float() - ink).detach()
    return interpolate(bits, size, mode="bilinear")[0]


def _line(ink: Tensor, box: Box, height: int) -> Tensor:
    """Crop a line and scale it to `height`, with random margins like those that Tesseract leaves."""
    above, below, sides = (round(box.h * _between(*_MARGINS)) for _ in range(3))
    line = pad(ink[:, *box.slices], (sides, sides, above, below))
    width = round(line.shape[2] * height / line.shape[1])
    return interpolate(line[None], (height, width), mode="bilinear", antialias=True)[0, 0]


def _between(low: float, high: float) -> float:
    return low + (high - low) * float(torch.rand(()))
