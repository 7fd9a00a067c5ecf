"""Names for downloads: the command line's, made safe to unpack on any system."""

import re
import unicodedata
from pathlib import PurePosixPath

from inkwise_workers.store.job import StoredJob


def safe_stem(name: str) -> str:
    stem = re.sub(r'[<>:"|?*]', "_", PurePosixPath(name).stem).strip(". ")
    return stem.encode()[:200].decode(errors="ignore") or "page"


def page_stems(job: StoredJob) -> list[str]:
    """One for each page. If any two would collide, all get their page number in front."""
    stems = [
        safe_stem(file.name) + (f"-{index + 1:04d}" if file.pages > 1 else "")
        for file in job.inputs.files
        for index in range(file.pages)
    ]
    if len({unicodedata.normalize("NFC", stem).casefold() for stem in stems}) == len(stems):
        return stems
    return [f"{number:04d}-{stem}" for number, stem in enumerate(stems, 1)]


def document_stem(job: StoredJob) -> str:
    return safe_stem(job.record.name)
