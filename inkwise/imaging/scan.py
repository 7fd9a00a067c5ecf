"""A page's pixels, with each conversion to grey cached."""

from inkwise.imaging.colour import GreyMode, to_grey
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey


class Scan:
    def __init__(self, pixels: Array) -> None:
        self.pixels = pixels
        self.frame = Box.of(pixels)
        self._greys: dict[GreyMode, Grey] = {}

    def grey(self, mode: GreyMode = "luma") -> Grey:
        if mode not in self._greys:
            self._greys[mode] = to_grey(self.pixels, mode)
        return self._greys[mode]
