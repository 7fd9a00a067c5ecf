"""Runs in a page process: finished pages to one PDF or TIFF."""

from pathlib import Path
from typing import Any

from inkwise.formats.atomic import atomic_file
from inkwise.formats.registry import format_of
from inkwise.formats.stored import StoredPage
from inkwise.options import Options


def write(payload: dict[str, Any]) -> None:
    path = Path(payload["path"])
    pages = [
        StoredPage(Path(image), Path(report), Path(master), index)
        for image, report, master, index in payload["pages"]
    ]
    format = format_of(path)
    assert format is not None
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(path) as file:
        format.write_document(file, pages, Options(pdf_image=payload["pdf_image"]), path.stem)
