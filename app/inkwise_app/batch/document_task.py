"""Runs in a page process: finished pages to one PDF or TIFF."""

from pathlib import Path

from inkwise.formats.atomic import atomic_file
from inkwise.formats.registry import format_of
from inkwise.formats.stored import StoredPage
from inkwise.options import Options
from inkwise_app.batch.documents import PageFiles


def write(path: Path, files: list[PageFiles], options: Options) -> None:
    pages = [StoredPage(*page) for page in files]
    format = format_of(path)
    assert format is not None
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(path) as file:
        format.write_document(file, pages, options, path.stem)
