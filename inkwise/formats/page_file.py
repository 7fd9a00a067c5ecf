"""What every encoder of one page is given."""

from typing import NamedTuple

from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.options import Options


class PageFile(NamedTuple):
    image: Bitmap
    report: Report
    options: Options
    image_name: str  # of the delivered image or document
    number: int  # of the page in it, from 1
