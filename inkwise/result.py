"""A finished page."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from inkwise.formats.atomic import write_atomic
from inkwise.formats.page_file import ScanSource
from inkwise.formats.registry import FORMATS, Format, format_of
from inkwise.model.errors import OptionError
from inkwise.model.pixels import Bitmap
from inkwise.model.report import BinarizedPage, Report
from inkwise.options import Options
from inkwise.pipeline import with_reading


@dataclass(frozen=True)
class Result:
    image: Bitmap  # uint8, 0 = ink, 255 = paper
    report: Report
    _options: Options | None = field(default=None, repr=False, compare=False)  # for a late reading
    _scan: ScanSource | None = field(default=None, repr=False, compare=False)  # for a PDF

    @property
    def text(self) -> str:
        """The page's text. If the search didn't read the whole page, it is read now."""
        return self._encode(FORMATS["txt"]).decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """By suffix: .tif, .png, .pdf (searchable), .json (the report), .txt, .md, .hocr or .xml (ALTO)."""
        path = Path(path)
        if (format := format_of(path)) is None:
            of_a_page = (known for known in FORMATS.values() if known.role != "package")
            suffixes = ", ".join(suffix for known in of_a_page for suffix in known.suffixes)
            raise OptionError(f"can't save as {path.name}: end the name in one of {suffixes}")
        content = self._encode(format, path.with_suffix(FORMATS["tiff"].suffix).name)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomic(path, content)

    def _encode(self, format: Format, image_name: str = "") -> bytes:
        report = self._report_with_reading if format.needs_reading else self.report
        return format.encode(
            BinarizedPage(self.image, report), self._options or Options(), image_name, scan=self._scan
        )

    @cached_property
    def _report_with_reading(self) -> Report:
        if self.report.reading is not None:
            return self.report
        options = self._options or Options(lang=self.report.lang)
        return with_reading(BinarizedPage(self.image, self.report), options).report
