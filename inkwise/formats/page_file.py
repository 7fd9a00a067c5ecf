"""What every encoder of one page is given."""

from typing import NamedTuple

from inkwise.formats.scan_source import ScanSource
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.options import Options


class PageFile(NamedTuple):
    image: Bitmap
    report: Report
    options: Options
    image_name: str  # of the delivered image or document
    number: int | None  # of the page in its document, from 1; else it has that of its scan
    scan: ScanSource

    def load(self) -> tuple[Bitmap, Report]:
        return self.image, self.report

    def load_report(self) -> Report:
        return self.report
