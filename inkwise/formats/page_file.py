"""What the writers are given: a finished page, and the scan that it was made from."""

import io
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol

from inkwise.decode.damage import decoding
from inkwise.decode.stored_jpeg import stored_jpeg
from inkwise.decode.stored_scans import read_again
from inkwise.model.errors import OptionError
from inkwise.model.pixels import Array, Bitmap
from inkwise.model.report import Report
from inkwise.options import Options

Master = Path | bytes  # the file that was given


class ScanSource(NamedTuple):
    """Where a page's scan can be read again."""

    master: Master | None = None
    page_index: int = 0
    held: Array | None = None  # the pixels of a scan that came in no file

    def pixels(self, report: Report) -> Array:
        if self.master is not None:
            return read_again(self.master, self.page_index, report.scan_size).pixels
        if self.held is None:
            raise OptionError("this result has no scan for its PDF to show: use pdf_image='bilevel'")
        return self.held

    def jpeg(self) -> bytes | None:
        if self.master is None:
            return None
        with open_master(self.master) as file, decoding():
            return stored_jpeg(file, self.page_index)


class DocumentPage(Protocol):
    @property
    def scan(self) -> ScanSource: ...

    def load(self) -> tuple[Bitmap, Report]: ...

    def load_report(self) -> Report: ...


def open_master(master: Master) -> BinaryIO:
    return master.open("rb") if isinstance(master, Path) else io.BytesIO(master)


class PageFile(NamedTuple):
    """The argument of each format's encoder."""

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
