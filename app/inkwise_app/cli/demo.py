"""`inkwise demo`: the whole job on a page that it draws."""

import argparse
import io
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

HELP = "Draw a damaged page, binarize it, and print the text read before and after."
_GAP = 24


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, default=Path("out/demo"), metavar="DIR", help="Default: %(default)s."
    )


def run(args: argparse.Namespace) -> int:
    import numpy as np
    from PIL import Image

    import inkwise
    from inkwise.ocr.tesseract.engine import open_reader
    from inkwise_app.damaged_page import DPI, draw_damaged_page

    page = draw_damaged_page()
    reader = open_reader("tesserocr", "eng", True)
    _print_reading("Before: Tesseract on the damaged page", reader.read(np.asarray(page)).text)
    result = inkwise.binarize(page, input_dpi=DPI)
    _print_reading("After: Tesseract on Inkwise's version", reader.read(result.image).text)
    print(f"The best of {len(result.report.trials)} trials was {result.report.recipe}")

    result.save(args.output / "page.tif")
    result.save(args.output / "page.json")
    _save(page, args.output / "page.png", DPI)
    _save(_side_by_side(page, Image.fromarray(result.image)), args.output / "before-after.png", DPI)
    print(f"In {args.output}: page.png (the scan), page.tif, page.json and before-after.png")
    return 0


def _print_reading(title: str, text: str) -> None:
    from rapidfuzz.distance import LCSseq

    from inkwise_app.damaged_page import LINES

    truth = " ".join(LINES).split()
    print(f"{title} reads {LCSseq.similarity(truth, text.split())} of {len(truth)} words\n")
    rows = [row for row in text.splitlines() if row] or ["(nothing)"]
    print(textwrap.indent("\n".join(rows), "    "), end="\n\n", flush=True)


def _side_by_side(before: "Image", after: "Image") -> "Image":
    from PIL import Image

    both = Image.new("RGB", (2 * before.width + _GAP, before.height), "white")
    both.paste(before)
    both.paste(after.resize(before.size), (before.width + _GAP, 0))
    return both


def _save(picture: "Image", path: Path, dpi: int) -> None:
    from inkwise.formats.atomic import write_atomic

    file = io.BytesIO()
    picture.save(file, "PNG", dpi=(dpi, dpi))
    write_atomic(path, file.getvalue())
