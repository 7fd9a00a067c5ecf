"""What runs inside a worker's page process."""

import time
from collections.abc import Iterator
from contextlib import suppress

from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.sampling import spread_indices
from inkwise.pipeline import binarize_parts
from inkwise.search.uniform import choose_language
from inkwise_workers.processes.admission import admit
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def binarize_stored_page(page: JobPage) -> None:
    scan = admit(page.scan(), page.job.options)
    started = time.perf_counter()
    _settle_language(page.job)
    page.finish(binarize_parts(scan, page.options), round(time.perf_counter() - started, 3))


def _settle_language(job: StoredJob) -> None:
    """For `lang=auto`. The first worker chooses for the whole job, and any would choose alike."""
    if job.options.lang == "auto" and job.record.pages_total > 1 and job.chosen_language() is None:
        job.write_chosen_language(choose_language(_samples(job), job.options) or "auto")


def _samples(job: StoredJob) -> Iterator[Page]:
    for index in spread_indices(job.record.pages_total):
        with suppress(InputError):  # that page will fail in its own turn
            yield JobPage(job, index + 1).scan()
