"""Prometheus metrics. Counters start at zero with the API, and cover the workers of every host."""

from collections.abc import Callable

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
)

from inkwise.model.flags import FLAG_MEANINGS
from inkwise_workers.store.records import PageOutcome


class Metrics:
    def __init__(self) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self._pages = Counter("inkwise_pages", "Pages finished.", ["status"], registry=registry)
        self._failures = Counter("inkwise_page_failures", "Pages that failed.", registry=registry)
        self._flags = Counter("inkwise_page_flags", "Flags raised.", ["flag"], registry=registry)
        self._seconds = Histogram(
            "inkwise_page_seconds",
            "A worker's time on a page that succeeded.",
            buckets=(0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 300),
            registry=registry,
        )
        for status in ("done", "failed"):
            self._pages.labels(status)
        for flag in FLAG_MEANINGS:
            self._flags.labels(flag)

    def add_gauge(self, name: str, meaning: str, value: Callable[[], float]) -> None:
        Gauge(f"inkwise_{name}", meaning, registry=self.registry).set_function(value)

    def count(self, outcome: PageOutcome) -> None:
        self._pages.labels("failed" if outcome.error else "done").inc()
        if outcome.error:
            self._failures.inc()
        else:
            self._seconds.observe(outcome.seconds)
        for flag in outcome.flags:
            self._flags.labels(flag).inc()
