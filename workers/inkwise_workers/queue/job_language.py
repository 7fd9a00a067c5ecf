"""`lang=auto`: one language for a whole job. The first worker chooses, and any would choose alike."""

from collections.abc import Iterator
from contextlib import suppress

from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.sampling import spread_indices
from inkwise.options import Options
from inkwise.search.language import choose_language
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def settle_language(job: StoredJob, options: Options) -> None:
    if options.lang == "auto" and job.record.pages_total > 1 and job.chosen_language() is None:
        job.write_chosen_language(choose_language(_samples(job), options) or "auto")


def _samples(job: StoredJob) -> Iterator[Page]:
    for index in spread_indices(job.record.pages_total):
        with suppress(InputError):  # that page will fail in its own turn
            yield JobPage(job, index + 1).scan()
