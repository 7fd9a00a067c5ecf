"""A corpus folder: SET/PAGE.jpg with PAGE.gt.txt beside it, and SET/SOURCE.json naming `tesseract_lang`."""

import argparse
import json
import re
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from inkwise.decode.reader import read_page
from inkwise.model.page import Page

_OPEN_LICENCE = re.compile(r"CC-BY-\d|CC0|Public Domain")
_IMAGES = (".jpg", ".jpeg", ".png", ".tif", ".tiff")


@dataclass(frozen=True)
class Sample:
    path: Path
    lang: str
    held_out: bool  # every third source document of its set; nothing is tuned on these
    is_open: bool  # its set is CC BY or in the public domain
    by_letters: bool  # its text is graded by pairs of letters, not by words

    @property
    def is_trained_on(self) -> bool:
        return self.is_open and not self.held_out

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
        about = json.loads(source.read_text(encoding="utf-8"))
        is_open, pages = bool(_OPEN_LICENCE.match(str(about.get("licence", "")))), about.get("pages", {})
        files = sorted(source.parent.iterdir())
        paths = [path for path in files if path.suffix.lower() in _IMAGES and ".gt." not in path.name]
        documents = sorted({_document(path) for path in paths})
        for path in paths[::every]:
            lang = pages.get(path.stem, {}).get("lang", about["tesseract_lang"])
            held_out = documents.index(_document(path)) % 3 == 2
            samples.append(Sample(path, lang, held_out, is_open, about.get("unit") == "characters"))
    if not samples:
        raise SystemExit(f"{folder} holds no SET/SOURCE.json with pages beside it")
    return samples


def add_corpus_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpora", type=Path, nargs="+")
    parser.add_argument("--unseen", action="store_true", help="only pages that the network never trained on")
    parser.add_argument("--held-out", action="store_true", help="only pages that nothing was fitted on")
    parser.add_argument("--every", type=int, default=1, help="of those, take every n-th page of each set")


def chosen_samples(args: argparse.Namespace) -> list[Sample]:
    samples = [
        one
        for folder in args.corpora
        for one in load_corpus(folder)
        if not (args.unseen and one.is_trained_on) and (one.held_out or not args.held_out)
    ]
    sets = (list(pages) for _, pages in groupby(samples, key=lambda one: one.set_name))
    return [one for pages in sets for one in pages[:: args.every]]


def _document(path: Path) -> str:
    """The pages of one document differ only after the last underscore."""
    return path.stem.rsplit("_", 1)[0]
