"""A finished page as it lies on disk."""

import json
from pathlib import Path
from typing import NamedTuple

from inkwise.decode.reader import read_page
from inkwise.formats.page_file import PageFile, ScanSource
from inkwise.model.errors import InputError
from inkwise.model.pixels import Bitmap
from inkwise.model.report import REPORT_VERSION, Report


class StoredPage(NamedTuple):
    image: Path  # a TIFF or PNG
    report: Path
    source: Path  # the scan, which is read only for a PDF that shows it, or that is made from a PDF
    page_index: int = 0  # within the scan's file

    def load(self) -> tuple[Bitmap, Report]:
        return read_page(self.image).pixels, self.load_report()

    def load_report(self) -> Report:
        return load_report(self.report)

    @property
    def scan(self) -> ScanSource:
        return ScanSource(self.source, self.page_index)


def report_file(page: PageFile) -> bytes:
    return encode_report(page.report)


def encode_report(report: Report) -> bytes:
    return report.model_dump_json(indent=1).encode() + b"\n"


def load_report(path: Path) -> Report:
    return parse_report(path.read_bytes(), path.name)


def parse_report(content: bytes, name: str = "the report") -> Report:
    try:
        fields = json.loads(content)
        if fields["version"] > REPORT_VERSION:
            raise InputError(f"{name} was written by a newer Inkwise; upgrade to open it")
        return Report.model_validate(fields)
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{name} is not an Inkwise report, or is damaged") from None
