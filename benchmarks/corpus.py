"""A corpus folder: SET/PAGE.jpg with PAGE.gt.txt beside it, and SET/SOURCE.json naming `tesseract_lang`."""

import json
from dataclasses import dataclass
from pathlib import Path

from inkwise.decode.reader import read_page
from inkwise.model.page import Page

_IMAGES = (".jpg", ".jpeg", ".png", ".tif", ".tiff")


@dataclass(frozen=True)
class Sample:
    path: Path
    lang: str
    held_out: bool  # every third source document of its set; nothing is tuned on these

    @property
    def set_name(self) -> str:
        return self.path.parent.name

    @property
    def name(self) -> str:
        return f"{self.set_name}/{self.path.stem}"

    @property
    def truth(self) -> str:
        return self.path.with_suffix(".gt.txt").read_text(encoding="utf-8")

    def page(self) -> Page:
        return read_page(self.path)


def load_corpus(folder: Path, every: int = 1) -> list[Sample]:
    """With `every`, each set gives only every n-th page."""
    samples = []
    for source in sorted(folder.glob("*/SOURCE.json")):
        lang = json.loads(source.read_text(encoding="utf-8"))["tesseract_lang"]
        files = sorted(source.parent.iterdir())
        paths = [path for path in files if path.suffix.lower() in _IMAGES and ".gt." not in path.name]
        documents = sorted({_document(path) for path in paths})
        samples += [Sample(path, lang, documents.index(_document(path)) % 3 == 2) for path in paths[::every]]
    if not samples:
        raise SystemExit(f"{folder} holds no SET/SOURCE.json with pages beside it")
    return samples


def _document(path: Path) -> str:
    """The pages of one document differ only after the last underscore."""
    return path.stem.rsplit("_", 1)[0]
