"""Scans for the drill and the load benchmark, and what the command line makes of them."""

import io
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.live_service import INKWISE, Upload
from inkwise.model.pixels import Grey

A4 = (2480, 3508)
_TEXT = "ledger of the harbour master with each ship her cargo and the tolls paid in that year"


def drawn_page(seed: int, size: tuple[int, int] = (800, 300), type_size: int = 30) -> Grey:
    """Lines of text on paper that darkens to one side. No two seeds give the same page."""
    rng = np.random.default_rng(seed)
    image = Image.new("L", size, 235)
    draw, font = ImageDraw.Draw(image), ImageFont.load_default(type_size)
    for top in range(2 * type_size, size[1] - 2 * type_size, round(1.6 * type_size)):
        words = rng.choice(_TEXT.split(), max(1, (size[0] - 4 * type_size) // (3 * type_size)))
        draw.text((2 * type_size, top), " ".join(words), fill=40, font=font)
    shaded = np.asarray(image, np.float32) * np.linspace(1, 0.8, size[0], dtype=np.float32)
    noise = 3 * rng.standard_normal(shaded.shape, np.float32)
    return (shaded + noise).clip(0, 255).astype(np.uint8)


def as_upload(stem: str, *pages: Grey) -> Upload:
    """A TIFF of one page or several."""
    first, *others = (Image.fromarray(page) for page in pages)
    file = io.BytesIO()
    first.save(file, "TIFF", dpi=(300, 300), save_all=True, append_images=others)
    return f"{stem}.tif", file.getvalue()


def pixels_of(image: bytes) -> Grey:
    return np.asarray(Image.open(io.BytesIO(image)).convert("L"))


def save_uploads(uploads: Sequence[Upload], folder: Path) -> Path:
    folder.mkdir()
    for name, content in uploads:
        (folder / name).write_bytes(content)
    return folder


def run_command_line(scans: Path, out: Path, options: Mapping[str, str], jobs: int) -> None:
    flags = [word for name, value in options.items() for word in (f"--{name.replace('_', '-')}", value)]
    subprocess.run(
        [INKWISE, "binarize", scans, "-o", f"{out}/", "--jobs", str(jobs), *flags],
        check=True,
        stdout=subprocess.DEVNULL,
    )


def option(text: str) -> tuple[str, str]:
    """For argparse: NAME=VALUE."""
    name, value = text.split("=", 1)
    return name, value
