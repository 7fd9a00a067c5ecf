"""The rows of a job's page list: one for each scan, or one for each delivered page."""

from contextlib import suppress
from itertools import groupby

from inkwise_app.api.job_stack import documents_of
from inkwise_app.http.page_list import PageSummary
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.progress import Status
from inkwise_workers.store.records import PageOutcome, StoreError

_MISSING = "its stored result is missing: fetch the page, and it is made again"


def rows_by_part(job: StoredJob, entry: Entry) -> list[PageSummary]:
    has_ended = entry.ended_at is not None  # before the pages, so that none finishes unseen in between
    started, finished, cancelled = job.started_pages(), job.finished_pages(), job.is_cancelled
    rows: list[PageSummary] = []
    for number in range(1, entry.record.pages_total + 1):
        page = JobPage(job, number)
        if number in finished:
            rows += map(_finished_row, page.delivered())
        elif has_ended and not cancelled:
            rows.append(_unfinished_row(page, "failed", _MISSING))
        else:
            status: Status = "cancelled" if cancelled else "running" if number in started else "queued"
            rows.append(_unfinished_row(page, status))
    if has_ended:
        _mark_documents(rows, job)
    return rows


def rows_by_scan(job: StoredJob, entry: Entry) -> list[PageSummary]:
    scans = (list(rows) for _, rows in groupby(rows_by_part(job, entry), lambda row: row.number))
    return [_joined(rows) if rows[0].part else rows[0] for rows in scans]


def _unfinished_row(page: JobPage, status: Status, error: str | None = None) -> PageSummary:
    return PageSummary(
        number=page.number, source=page.name, status=status, error=error, verdict=page.verdict()
    )


def _finished_row(page: JobPage) -> PageSummary:
    override = page.override()
    outcome = override or page.outcome()
    return PageSummary(
        number=page.number,
        part=page.part,
        source=page.name,
        status="failed" if outcome.error else "done",
        score=outcome.score,
        flags=outcome.flags,
        error=outcome.error,
        overridden=override is not None,
        verdict=page.verdict() or (JobPage(page.job, page.number).verdict() if page.part else None),
    )


def _mark_documents(rows: list[PageSummary], job: StoredJob) -> None:
    with suppress(StoreError):  # with its options lost, the job has no documents
        if job.options.separate == "none" and job.options.blank == "keep":
            return
        missing = {row.number for row in rows if row.status != "done"}
        done = [JobPage(job, row.number, row.part) for row in rows if row.number not in missing]
        names: dict[int, str] = {}
        dropped = set()
        for document in documents_of(job, done, missing):
            numbers = (*document.missing, *(page.number for page in document.pages))
            if job.options.separate != "none" and not document.is_empty:
                names |= dict.fromkeys(numbers, document.stem)
            left_out = (page for page, at in zip(document.pages, document.numbers, strict=True) if not at)
            dropped |= {(page.number, page.part) for page in left_out}
        for row in rows:
            row.dropped, row.document = (row.number, row.part) in dropped, names.get(row.number)


def _joined(parts: list[PageSummary]) -> PageSummary:
    """One row for both parts of a split scan. It is checked only when both are."""
    verdicts = [row.verdict for row in parts]
    rescan = next((verdict for verdict in verdicts if verdict and verdict.status == "rescan"), None)
    outcomes = [PageOutcome(error=row.error, score=row.score, flags=row.flags) for row in parts]
    outcome = PageOutcome.joined(outcomes)
    return PageSummary(
        number=parts[0].number,
        parts=tuple(row.part for row in parts if row.part),
        source=parts[0].source,
        status="failed" if outcome.error else "done",
        score=outcome.score,
        flags=outcome.flags,
        error=outcome.error,
        overridden=any(row.overridden for row in parts),
        dropped=all(row.dropped for row in parts),
        document=parts[0].document,
        verdict=rescan or (verdicts[0] if all(verdicts) else None),
    )
