"""What runs inside a worker's page process."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.sampling import DPI_SAMPLES, spread_indices
from inkwise.pipeline import binarize_parts
from inkwise.prepare.resolution import guess_dpi
from inkwise.search.uniform import choose_language
from inkwise_workers.processes.admission import admit
from inkwise_workers.store.attempts import Attempts
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def binarize_stored_page(page: JobPage) -> None:
    scan = admit(page.scan(), page.job.options)
    started = time.perf_counter()
    _settle_language(page.job)
    scan = _with_the_jobs_dpi(scan, page)
    page.finish(binarize_parts(scan, page.options), round(time.perf_counter() - started, 3))


def _settle_language(job: StoredJob) -> None:
    """Chooses the job's usual language for `lang=auto`, once. Any worker would choose alike."""
    if job.options.lang == "auto" and job.record.pages_total > 1 and job.chosen_language() is None:
        job.write_chosen_language(choose_language(_samples(job), job.options) or "auto")


def _with_the_jobs_dpi(scan: Page, page: JobPage) -> Page:
    """The scan with the job's dpi guess, which the first worker to need it makes and stores."""
    job = page.job
    # If the last attempt died, a sample may have killed it, and that must not fail this page.
    if scan.states_its_dpi or job.record.pages_total == 1 or Attempts(job, page.number).has_died:
        return scan
    if (guesses := job.dpi_guesses()) is None:
        samples = (replace(sample, usual_dpi=None) for sample in _samples(job, DPI_SAMPLES))
        job.write_dpi_guesses(guesses := guess_dpi(samples, job.options))
    return scan.guessed_by(guesses)


def _samples(job: StoredJob, most: int = 3) -> Iterator[Page]:
    for index in spread_indices(job.record.pages_total, most):
        with suppress(InputError):  # that page will fail in its own turn
            yield JobPage(job, index + 1).scan()
