"""A finished page."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from inkwise.formats.atomic import atomic_file
from inkwise.formats.images import encode_png, encode_tiff
from inkwise.formats.stored import encode_report
from inkwise.formats.texts import TEXT_SUFFIXES, encode_text
from inkwise.model.binarized import BinarizedPage
from inkwise.model.errors import OptionError
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.options import Options
from inkwise.pipeline import with_reading

_TEXT_KINDS = {suffix: kind for kind, suffix in TEXT_SUFFIXES.items()}
_SUFFIXES = (".tif", ".tiff", ".png", ".pdf", ".json", *_TEXT_KINDS)


@dataclass(frozen=True)
class Result:
    image: Bitmap  # uint8, 0 = ink, 255 = paper
    report: Report
    _options: Options | None = field(default=None, repr=False, compare=False)  # for a late reading

    @property
    def text(self) -> str:
        """The page's text. If the search didn't read the whole page, it is read now."""
        return encode_text("txt", self._report_with_reading, "").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """By suffix: .tif, .png, .pdf (searchable), .json (the report), .txt, .hocr or .xml (ALTO)."""
        path = Path(path)
        suffix = path.suffix.lower()
        if suffix not in _SUFFIXES:
            raise OptionError(f"can't save as {path.name}: end the name in one of {', '.join(_SUFFIXES)}")
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_file(path) as file:
            if suffix == ".pdf":
                from inkwise.formats.pdf import document, images  # slow to import

                page = images.bilevel_image(self.image), self._report_with_reading
                document.write_pdf(file, [page], self.report.source)
            elif suffix in _TEXT_KINDS:
                image_name = path.with_suffix(".tif").name
                file.write(encode_text(_TEXT_KINDS[suffix], self._report_with_reading, image_name))
            elif suffix == ".json":
                file.write(encode_report(self.report))
            else:
                file.write((encode_png if suffix == ".png" else encode_tiff)(self.image, self.report))

    @cached_property
    def _report_with_reading(self) -> Report:
        if self.report.reading is not None:
            return self.report
        options = self._options or Options(lang=self.report.lang)
        return with_reading(BinarizedPage(self.image, self.report), options).report
