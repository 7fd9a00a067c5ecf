"""Loads the openly licensed photographs in photographs.tsv from the Debian packages that hold them."""

import csv
import io
import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from inkwise.imaging.reduce import reduced
from inkwise.model.pixels import Array

_LONGEST_SIDE = 640  # pixels
_NODE_SIZE, _IS_FOLDER = 22, 2  # in a Qt resource file of version 2 or 3


def load_photographs(root: Path, use: str) -> list[Array]:
    """Those for one `use`, `picture` or `bed`. `root` is where the packages are installed or unpacked."""
    with Path(__file__).with_name("photographs.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["use"] == use]
    photographs = []
    for row in rows:
        file, _, member = row["file"].partition("#")
        if not (root / file).exists():
            raise SystemExit(f"{root / file} is missing: install {row['package']}")
        data = (root / file).read_bytes()
        with Image.open(io.BytesIO(dict(_qt_resources(data))[member] if member else data)) as image:
            photographs.append(reduced(np.asarray(image.convert("RGB")), _LONGEST_SIDE))
    return photographs


def _qt_resources(archive: bytes, node: int = 0) -> Iterator[tuple[str, bytes]]:
    """The base name and stored bytes of each file in an .rcc archive. Qt itself is too large to need."""
    tree, data, names = struct.unpack_from(">3I", archive, 8)
    name, flags, children, offset = struct.unpack_from(">IHII", archive, tree + node * _NODE_SIZE)
    if flags & _IS_FOLDER:
        for child in range(offset, offset + children):
            yield from _qt_resources(archive, child)
        return
    (letters,) = struct.unpack_from(">H", archive, names + name)
    (length,) = struct.unpack_from(">I", archive, data + offset)
    name, offset = names + name + 6, data + offset + 4
    yield archive[name : name + 2 * letters].decode("utf-16-be"), archive[offset : offset + length]
