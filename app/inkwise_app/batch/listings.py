"""summary.csv and checksum.md5."""

import csv
import hashlib
import io
import os
import re

from inkwise.model.page import printable_name
from inkwise_app.batch.destination import is_delivered
from inkwise_app.batch.manifest import SUMMARY, Manifest

_COLUMNS = ("number", "source", "page", "status", "output", "score", "flags", "recipe", "overridden", "error")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])|^(?=[\t\r])")


def encode_summary(manifest: Manifest) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for number, page in enumerate(manifest.pages, 1):
        output = (page.document or page.image) if page.status == "done" else ""
        score = "" if page.score is None else f"{page.score:.4f}"
        recipe = (page.recipe or "").partition(";")[0]
        overridden = "yes" if page.override else "no"
        cells = (number, page.source, page.page, page.status, output, score, " ".join(page.flags), recipe)
        writer.writerow(_as_text(cell) for cell in (*cells, overridden, page.error or ""))
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses another encoding


def encode_checksums(manifest: Manifest, summary: bytes) -> bytes:
    """As `md5sum --check` reads them."""
    sums = {name: md5 for page in manifest.pages for name, md5 in page.md5.items() if is_delivered(name)}
    sums |= {document.file: document.md5 for document in manifest.documents if document.md5}
    sums[SUMMARY] = hashlib.md5(summary, usedforsecurity=False).hexdigest()
    return b"".join(_checksum_line(name, md5) for name, md5 in sums.items())


def _as_text(cell: object) -> str:
    return _FORMULA.sub(r"\1'", printable_name(str(cell)))


def _checksum_line(name: str, md5: str) -> bytes:
    escaped = name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")
    return os.fsencode(("\\" if escaped != name else "") + f"{md5}  {escaped}\n")
