"""A finished page."""

import logging
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from inkwise.formats.atomic import atomic_file, write_atomic
from inkwise.formats.page_file import PageFile, ScanSource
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
    _scan: ScanSource = field(default=ScanSource(), repr=False, compare=False)  # for a PDF

    @property
    def text(self) -> str:
        """The page's text. If the search didn't read the whole page, it is read now."""
        return self._encode(FORMATS["txt"]).decode()

    def save(self, path: str | os.PathLike[str]) -> list[str]:
        """By suffix: .tif, .png, .pdf (searchable), .json (the report), .txt, .md, .hocr or .xml (ALTO).

        Returns what a PDF lacks of the PDF that it was made from, and logs that as a warning.
        """
        path = Path(path)
        if (format := format_of(path)) is None:
            of_a_page = (known for known in FORMATS.values() if known.role != "package")
            suffixes = ", ".join(suffix for known in of_a_page for suffix in known.suffixes)
            raise OptionError(f"can't save as {path.name}: end the name in one of {suffixes}")
        path.parent.mkdir(parents=True, exist_ok=True)
        if format.encoder:
            write_atomic(path, self._encode(format, path.with_suffix(FORMATS["tiff"].suffix).name))
            return []
        options = self._options or Options()
        page = PageFile(self.image, self._report_with_reading, options, "", None, self._scan)
        with atomic_file(path) as file:
            changes = format.write_document(file, [page], options, self.report.source)
        for change in changes:
            logging.getLogger("inkwise").warning("%s: %s", path.name, change)
        return changes

    def _encode(self, format: Format, image_name: str = "") -> bytes:
        page = BinarizedPage(self.image, self._report_with_reading if format.needs_reading else self.report)
        return format.encode(page, self._options or Options(), image_name, scan=self._scan)

    @cached_property
    def _report_with_reading(self) -> Report:
        if self.report.reading is not None:
            return self.report
        options = self._options or Options(lang=self.report.lang)
        return with_reading(BinarizedPage(self.image, self.report), options).report
