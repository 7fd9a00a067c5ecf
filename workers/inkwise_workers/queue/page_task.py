"""What runs inside a worker's page process."""

import time
from typing import Any

from inkwise.pipeline import binarize_page
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import Outcome


def binarize_stored_page(address: dict[str, Any]) -> None:
    started = time.perf_counter()
    page = JobPage.at(address)
    result = binarize_page(page.scan(), page.options)
    seconds = round(time.perf_counter() - started, 3)
    page.finish(Outcome(score=result.report.score, flags=result.report.flags, seconds=seconds), result)
