"""What runs inside a worker's page process."""

import time

from inkwise.pipeline import binarize_page
from inkwise_workers.queue.job_language import settle_language
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import PageOutcome


def binarize_stored_page(page: JobPage) -> None:
    started = time.perf_counter()
    settle_language(page.job, page.job.options)
    result = binarize_page(page.scan(), page.options)
    seconds = round(time.perf_counter() - started, 3)
    page.finish(PageOutcome.of(result.report, seconds), result)
