"""Runs of words on a sheet. A recognizer reads them from the network's ink while it learns."""

from typing import NamedTuple

from inkwise.model.box import Box
from training.chance import FINE

STRIP_HEIGHT = 48  # of the part of a sheet that holds a phrase, in a scan's pixels


class Phrase(NamedTuple):
    box: Box  # from the ascenders to the descenders, in a target's pixels
    lang: str  # the Tesseract model that reads it
    text: str | None = None  # if None, what that model reads on the target

    @property
    def fits_a_strip(self) -> bool:
        box = self.box
        is_whole = box == box.intersection(Box(0, 0, FINE, FINE))
        return is_whole and 20 <= box.h <= 1.5 * STRIP_HEIGHT and box.w >= 3 * box.h
