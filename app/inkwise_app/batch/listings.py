"""Writes a batch's record, and the listings that are made from it."""

import csv
import hashlib
import io
import os
import re
from pathlib import Path

from inkwise.formats.atomic import remove_partial_files, write_atomic
from inkwise.model.page import printable_name
from inkwise_app.batch.destination import is_delivered
from inkwise_app.batch.manifest import (
    CHECKSUMS,
    JOURNAL,
    MANIFEST,
    RECORD,
    SUMMARY,
    WITHDRAWN,
    BatchRecord,
    Manifest,
)

_COLUMNS = (
    "number source page status output score flags recipe overridden error part dropped verdict note".split()
)
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])|^(?=[\t\r])")


def publish(record: BatchRecord, folder: Path, state: Path) -> None:
    """Writes the record and the listings, the manifest last. Nothing is touched if nothing changed."""
    manifest = record.manifest
    summary = encode_summary(manifest)
    files = {
        state / RECORD: record.encode(indent=None),
        folder / SUMMARY: summary,
        folder / CHECKSUMS: encode_checksums(manifest, summary),
        folder / MANIFEST: manifest.encode(),
    }
    remove_partial_files(files)
    if not all(path.is_file() and path.read_bytes() == content for path, content in files.items()):
        for path, content in files.items():
            write_atomic(path, content)
    (state / JOURNAL).unlink(missing_ok=True)
    (state / WITHDRAWN).unlink(missing_ok=True)


def encode_summary(manifest: Manifest) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for number, page in enumerate(manifest.pages, 1):
        output = (
            (page.document or page.image)
            if page.status == "done" and not (page.dropped and page.document)
            else ""
        )
        score = "" if page.score is None else f"{page.score:.4f}"
        recipe = (page.recipe or "").partition(";")[0]
        verdict = (page.verdict.status, page.verdict.note) if page.verdict else ("", "")
        cells = (number, page.source, page.page, page.status, output, score, " ".join(page.flags), recipe)
        later = (
            _yes_or_no(page.is_edited),
            page.error or "",
            page.part or "",
            _yes_or_no(page.dropped),
            *verdict,
        )
        writer.writerow(_as_text(cell) for cell in (*cells, *later))
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses another encoding


def encode_checksums(manifest: Manifest, summary: bytes) -> bytes:
    """The checksums of the delivered files, as `md5sum --check` reads them."""
    sums = {name: md5 for page in manifest.pages for name, md5 in page.md5.items()}
    sums |= {document.file: document.md5 for document in manifest.documents if document.md5}
    sums |= {name: md5 for document in manifest.documents for name, md5 in document.copies.items()}
    sums |= {leftover.file: leftover.md5 for leftover in manifest.leftovers}
    sums[SUMMARY] = hashlib.md5(summary, usedforsecurity=False).hexdigest()
    return b"".join(_checksum_line(name, md5) for name, md5 in sums.items() if is_delivered(name))


def _yes_or_no(value: object) -> str:
    return "yes" if value else "no"


def _as_text(cell: object) -> str:
    return _FORMULA.sub(r"\1'", printable_name(str(cell)))


def _checksum_line(name: str, md5: str) -> bytes:
    escaped = name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")
    return os.fsencode(("\\" if escaped != name else "") + f"{md5}  {escaped}\n")
