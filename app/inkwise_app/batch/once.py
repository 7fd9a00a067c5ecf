"""A batch: the named files and folders, once."""

from collections.abc import Sequence
from pathlib import Path

from inkwise.model.errors import InputError, OptionError
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.inputs import find_inputs
from inkwise_app.batch.ledger import open_ledger
from inkwise_app.batch.manifest import Settings
from inkwise_app.batch.progress import Progress
from inkwise_app.batch.resume import merged
from inkwise_app.batch.run import Run
from inkwise_workers.processes.pool import ProcessPool


def run_batch(
    sources: Sequence[Path], destination: Destination, settings: Settings, jobs: int, progress: Progress
) -> list[str]:
    """Returns the lines of the summary. Pages that came from other sources stay in the manifest."""
    found = find_inputs(sources, None if destination.file else destination.folder)
    if not found.inputs:
        raise InputError(f"there are no scans in {', '.join(map(str, sources))}: check the path")
    if destination.file and len(found.inputs) > 1 and not settings.has_documents:
        raise OptionError(f"{len(found.inputs)} files can't all become {destination.file}: give -o a folder")
    named = {path for scan in found.inputs for path in (scan.path, scan.root)}
    with open_ledger(destination) as ledger, ProcessPool(jobs) as pool:
        others = [
            page
            for page in ([] if destination.file else ledger.pages.values())
            if named.isdisjoint((master := Path(page.master), *master.parents))
            and (page.status == "done" or master.exists())
        ]
        run = Run(ledger, settings, pool, progress)
        planned = run.plan(found.inputs, others)
        if any(page.status == "pending" for page in planned):
            ledger.withdraw_manifest()
        pages = run.make_pages(planned)
        everything = merged(others, pages)
        files = {page.document for page in pages if page.document}
        run.make_documents(files, everything)
        ledger.skipped = tuple(found.skipped)
        ledger.close(everything)
    lines = progress.summary(pages, [ledger.documents[file] for file in files])
    return lines + ([f"Skipped, as no scans: {len(found.skipped)}"] if found.skipped else [])
