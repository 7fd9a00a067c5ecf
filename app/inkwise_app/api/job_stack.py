"""Which documents a job's pages make: one, or with `separate` one for each separator."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from inkwise_app.api.download import document_stem, page_stems
from inkwise_app.delivery.documents import places
from inkwise_app.delivery.names import folded, numbered_names
from inkwise_app.delivery.separation import StackedPage, sections
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage

_RESERVED = ("masters",)  # a folder of the ZIP


class JobDocument(NamedTuple):
    stem: str
    pages: list[JobPage]  # those that have a result, with the ones that it leaves out
    numbers: list[int]  # the place of each, or 0 if it is left out
    missing: list[int]  # the job's pages that lie in it and have no result

    @property
    def is_empty(self) -> bool:
        """Whether it has nothing but the separators at the end of the stack."""
        return not (any(self.numbers) or self.missing)

    @property
    def scans_done(self) -> int:
        return len({page.number for page in self.pages})


def documents_of(job: StoredJob, pages: Sequence[JobPage], missing: Collection[int]) -> list[JobDocument]:
    if job.options.separate == "none":
        return [JobDocument(document_stem(job), list(pages), places_of(job, pages), sorted(missing))]
    stack = sorted([*pages, *(JobPage(job, number) for number in missing)], key=lambda page: page.number)
    stacked = [
        StackedPage(page.number, (), None) if page.number in missing else _stacked(page) for page in stack
    ]
    taken, documents = set(map(folded, (*page_stems(job, stack), *_RESERVED))), []
    for section in sections(stacked, document_stem(job)):
        stem = next(name for name in numbered_names(section.stem) if folded(name) not in taken)
        taken.add(folded(stem))
        members = [stack[index] for index in section.pages]
        done = [page for page in members if page.number not in missing]
        lacking = [page.number for page in members if page.number in missing]
        documents.append(JobDocument(stem, done, places_of(job, done), lacking))
    return documents


def places_of(job: StoredJob, pages: Sequence[JobPage]) -> list[int]:
    overrides = [(page, page.override()) for page in pages]
    return places([((own or page.outcome()).flags, own is not None) for page, own in overrides], job.options)


def _stacked(page: JobPage) -> StackedPage:
    outcome = page.outcome()
    return StackedPage(
        page.number, outcome.flags, outcome.barcode if page.job.options.separate == "barcode" else None
    )
