"""A finished page."""

from dataclasses import dataclass

from inkwise.geometry import Bitmap
from inkwise.outputs.report import Report


@dataclass(frozen=True)
class Result:
    image: Bitmap  # uint8, 0 = ink, 255 = paper
    report: Report
