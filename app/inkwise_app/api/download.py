"""What a client may download from a job, and what its files are called."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from inkwise.formats.package import is_plain, plain
from inkwise.model.report import PARTS
from inkwise.options import TextFormat
from inkwise_app.delivery.names import folded, portable_stem, portable_stems
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage

Kind = Literal["tiff", "png", "pdf", "zip", "proof"] | TextFormat


class Download(NamedTuple):
    kind: Kind
    pages: list[JobPage]  # each a whole scan that was not split, or a part
    missing: Mapping[int, str] = {}  # why each of a whole job's other pages is not in it
    allow_incomplete: bool = False  # whether a ZIP holds documents that lack those pages
    title: str | None = None  # of one document of a job that was separated


def page_stems(job: StoredJob, pages: Sequence[JobPage]) -> list[str]:
    """Each page's file name without a suffix. It doesn't depend on how the other pages came out."""
    stems = portable_stems((listed_name(job, file.name), file.pages) for file in job.inputs.files)
    taken = set(map(folded, stems))
    if job.options.split != "no" and any(f"{stem}-{part}" in taken for stem in taken for part in PARTS):
        stems = [f"{number:04d}-{stem}" for number, stem in enumerate(stems, 1)]
    return [stems[page.number - 1] + (f"-{page.part}" if page.part else "") for page in pages]


def document_stem(job: StoredJob) -> str:
    return portable_stem(listed_name(job, job.record.name))


def listed_name(job: StoredJob, name: str) -> str:
    """The name, made valid in a URI if the job has a METS file, which can list no other."""
    return plain(name) if job.options.mets and not is_plain(name) else name


def download_stem(job: StoredJob) -> str:
    """The name of the job's download: its title made safe, or else that of its document."""
    title = job.record.title
    return portable_stem(title.replace("/", "_").replace("\\", "_")) if title else document_stem(job)
