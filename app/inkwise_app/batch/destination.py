"""What -o names: a folder, or one file."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from inkwise.formats.registry import format_of
from inkwise.model.errors import OptionError
from inkwise_app.batch.digests import fingerprint
from inkwise_app.delivery.names import SCAN_SUFFIXES

_STATE = ".inkwise"


@dataclass(frozen=True)
class Destination:
    folder: Path  # absolute
    file: str | None = None  # its name, if one file was asked for

    @classmethod
    def parse(cls, out: str) -> Self:
        path = Path(out)
        if not out:
            raise OptionError("-o is empty: name a file or a folder")
        if path.is_dir() or out.endswith(("/", os.sep)) or path.suffix.lower() not in SCAN_SUFFIXES:
            if path.is_file():
                raise OptionError(f"{out} is a file: name a folder, or a file ending in .tif, .png or .pdf")
            return cls(path.resolve())
        if format_of(path, "image") is None:
            raise OptionError(f"can't write a {path.suffix} file: end the name in .tif, .png or .pdf")
        return cls(path.parent.resolve(), path.name)

    @property
    def format(self) -> str | None:
        format = format_of(self.file or "")
        return format.name if format else None

    @property
    def state(self) -> str:
        """The hidden folder for the journal, and for the pages that are delivered only inside a document."""
        return f"{_STATE}-{fingerprint(self.file)}" if self.file else _STATE


def is_delivered(name: str) -> bool:
    return not name.startswith((f"{_STATE}/", f"{_STATE}-"))
