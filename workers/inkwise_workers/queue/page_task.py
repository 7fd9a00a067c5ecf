"""What runs inside a worker's page process."""

import time

from inkwise.pipeline import binarize_parts
from inkwise_workers.queue.job_language import settle_language
from inkwise_workers.store.page import JobPage


def binarize_stored_page(page: JobPage) -> None:
    started = time.perf_counter()
    settle_language(page.job, page.job.options)
    results = binarize_parts(page.scan(), page.options)
    page.finish(results, round(time.perf_counter() - started, 3))
