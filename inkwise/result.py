"""A finished page."""

import os
from dataclasses import dataclass
from pathlib import Path

from inkwise.errors import OptionError
from inkwise.geometry import Bitmap
from inkwise.outputs.atomic import write_atomic
from inkwise.outputs.images import encode_png, encode_tiff
from inkwise.outputs.report import Report


@dataclass(frozen=True)
class Result:
    image: Bitmap  # uint8, 0 = ink, 255 = paper
    report: Report

    @property
    def text(self) -> str:
        return self.report.reading.text if self.report.reading else ""

    def save(self, path: str | os.PathLike[str]) -> None:
        path = Path(path)
        encode = {".tif": encode_tiff, ".tiff": encode_tiff, ".png": encode_png}.get(path.suffix.lower())
        if encode is None:
            raise OptionError(f"{path.name}: end the name in .tif or .png")
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomic(path, encode(self.image, self.report))
