"""What the pipeline makes of a page, and all that its files are made from."""

from typing import NamedTuple

from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report


class BinarizedPage(NamedTuple):
    image: Bitmap
    report: Report
