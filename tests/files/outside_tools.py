"""Other people's programs, which judge our files."""

import re
import subprocess


def tool(*command, cwd=None):
    """Its output. A complaint on stderr, even a mere warning, fails the test."""
    finished = subprocess.run(list(map(str, command)), capture_output=True, check=False, cwd=cwd)
    assert (finished.returncode, finished.stderr) == (0, b""), finished.stdout
    return finished.stdout.decode(errors="replace")


def pdf_text(path):
    return re.sub("[\u202a-\u202e]", "", tool("pdftotext", path, "-"))  # without its marks of direction


def pdf_images(path):
    """The width, the bits per sample and the codec of each."""
    rows = [row.split() for row in tool("pdfimages", "-list", path).splitlines()[2:]]
    return [(int(row[3]), int(row[7]), row[8]) for row in rows]
