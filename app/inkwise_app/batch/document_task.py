"""Runs in a page process: finished pages to one PDF or TIFF."""

from pathlib import Path
from typing import Any

from inkwise.formats.atomic import atomic_file
from inkwise.formats.documents import write_document
from inkwise.formats.stored import StoredPage


def write(payload: dict[str, Any]) -> None:
    path = Path(payload["path"])
    pages = [
        StoredPage(Path(image), Path(report), Path(master), index)
        for image, report, master, index in payload["pages"]
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(path) as file:
        write_document(
            file, pages, "pdf" if path.suffix.lower() == ".pdf" else "tiff", payload["pdf_image"], path.stem
        )
