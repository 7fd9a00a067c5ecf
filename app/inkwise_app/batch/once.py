"""A batch: the named files and folders, once."""

from collections.abc import Callable, Sequence
from pathlib import Path

from inkwise.model.errors import InputError, OptionError
from inkwise_app.batch.arrivals import Arrivals
from inkwise_app.batch.departures import follow_move
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.entries import Arrival, PageEntry
from inkwise_app.batch.inputs import Input, find_inputs
from inkwise_app.batch.ledger import Ledger
from inkwise_app.batch.local_pages import LocalPages
from inkwise_app.batch.lock import open_ledger
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.run import Run
from inkwise_app.batch.settings import Settings
from inkwise_app.batch.standing import is_collected
from inkwise_workers.processes.pool import ProcessPool


def run_batch(
    sources: Sequence[Path],
    destination: Destination,
    settings: Settings,
    jobs: int,
    progress: Progress,
    maker: Callable[[ProcessPool], LocalPages] | None = None,
) -> list[str]:
    """Runs a batch, and returns its summary's lines. Pages from other sources stay in the manifest."""
    found = find_inputs(sources, None if destination.file else destination.folder)
    if not found.inputs:
        raise InputError(f"there are no scans in {', '.join(map(str, sources))}: check the path")
    if destination.file and len(found.inputs) > 1 and not settings.has_documents:
        raise OptionError(f"{len(found.inputs)} files can't all become {destination.file}: give -o a folder")
    with open_ledger(destination) as ledger, ProcessPool(jobs) as pool:
        inputs, others = found.inputs, []
        if not destination.file:
            ledger.forget(_collected(inputs, ledger))
            if any(page.arrival != Arrival() for page in ledger.pages):  # a hot folder has named them
                for root in {scan.root for scan in inputs if scan.root}:
                    follow_move(ledger, root)
                inputs = Arrivals(inputs, ledger, is_hot=False).scans
            others = _from_other_sources(inputs, ledger)
        run = Run(ledger, settings, pool, progress, maker(pool) if maker else None)
        planned = run.plan(inputs, others)
        if any(page.status == "pending" for page in planned):
            ledger.withdraw_manifest()
        pages = run.join(run.make_pages(planned), others)
        documents = run.make_documents({file for page in pages for file in page.documents})
        if destination.file and not settings.options.mets:
            run.remove_description(pages, documents)
        ledger.skipped = tuple(found.skipped)
        run.close()
    lines = progress.summary(pages, documents)
    return lines + ([f"Skipped, as no scans: {len(found.skipped)}"] if found.skipped else [])


def _collected(inputs: Sequence[Input], ledger: Ledger) -> list[PageEntry]:
    """The pages of other scans, whose files have been taken away with the manifest."""
    scans = {str(scan.path) for scan in inputs}
    others = [page for page in ledger.pages if page.master not in scans] if ledger.was_collected else []
    return [page for page in others if is_collected(page, ledger.folder)]


def _from_other_sources(inputs: Sequence[Input], ledger: Ledger) -> list[PageEntry]:
    """The recorded pages that stay: all but those whose folder was listed without them."""
    scans, listed = {scan.path for scan in inputs}, {scan.root for scan in inputs}
    keys = {scan.key for scan in inputs}

    def stays(page: PageEntry) -> bool:
        master = Path(page.master)
        if page.arrival.has_left:  # it was cleared from a hot folder
            return page.scan not in keys
        if master in scans or master in listed:
            return False
        is_under_an_unreadable_folder = not scans.isdisjoint(master.parents)
        return is_under_an_unreadable_folder or listed.isdisjoint(master.parents)

    return [page for page in ledger.pages if stays(page)]
