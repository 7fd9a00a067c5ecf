"""Draws scans, runs the command, and looks at what it left."""

import json
import shutil
import sys
import time
from contextlib import suppress

import numpy as np
from PIL import Image

from tests.drawn_pages import text_page
from tests.files.outside_tools import tool

COMMAND = [sys.executable, "-m", "inkwise_app.cli"]
SETTLE = 10  # seconds, for the hot folders that tests poll by hand


def scan(path, seed=0, pages=1):
    """Returns the text of its first page."""
    drawn = [text_page(lines=2, width=560, seed=seed + number) for number in range(pages)]
    first, *others = (Image.fromarray(pixels) for pixels, _ in drawn)
    path.parent.mkdir(parents=True, exist_ok=True)
    kind = Image.registered_extensions().get(path.suffix.lower(), "PNG")
    first.save(path, kind, dpi=(300, 300), **({"save_all": True, "append_images": others} if others else {}))
    return drawn[0][1]


def spread(path, seed=0):
    """Two pages and the shadow of their gutter. Returns their texts, the left one first."""
    (left, left_text), (right, right_text) = (text_page(lines=3, width=560, seed=seed + n) for n in (0, 50))
    path.parent.mkdir(parents=True, exist_ok=True)
    gutter = np.full((len(left), 4), 120, np.uint8)
    Image.fromarray(np.hstack([left, gutter, right])).save(path, dpi=(300, 300))
    return left_text, right_text


def files(folder):
    """Each delivered file, with something that changes when it is written again."""
    paths = (path for path in folder.rglob("*") if path.is_file() and ".inkwise" not in path.parts)
    return {str(path.relative_to(folder)): (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}


def rewritten(folder, before):
    return {name for name, mark in files(folder).items() if before.get(name) != mark}


def manifest(folder):
    return json.loads((folder / "manifest.json").read_bytes())


def statuses(folder):
    return {page["source"]: page["status"] for page in manifest(folder)["pages"]}


def assert_checksums_hold(folder):
    checked = tool("md5sum", "--check", "--strict", "checksum.md5", cwd=folder)
    assert checked.count(": OK\n") == len(files(folder)) - 2  # all but the manifest and the sums themselves


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(FileNotFoundError):
            if condition():
                return
        time.sleep(0.02)
    raise AssertionError("it never happened")


def collect(folder):
    """Takes everything away but the hidden record."""
    for path in folder.glob("[!.]*"):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
