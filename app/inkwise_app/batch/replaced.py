"""A hot folder keeps a copy of each page that a rescan replaces, since nobody is there to be asked."""

import shutil
from collections.abc import Sequence
from contextlib import suppress

from inkwise.formats.atomic import atomic_file
from inkwise.formats.registry import FORMATS
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.ledger import Ledger


def keep_replaced(planned: Sequence[PageEntry], ledger: Ledger) -> None:
    """Each goes into a folder that is named after its scan's sum."""
    rescanned = {page.scan for page in planned if page.status == "pending" and not page.sha256}
    staying = {page.size_and_date for page in planned}  # perhaps under another number
    for page in ledger.done_pages:
        if page.scan in rescanned and page.size_and_date not in staying:
            folder = ledger.folder / ledger.destination.state / "replaced" / (page.sha256 or "unknown")[:12]
            image = page.name + FORMATS["tiff"].suffix if page.document else page.image
            names = {image: page.image, page.report: page.kept_report} | {t: t for t in page.texts.values()}
            for name, source in names.items():
                if not (copy := folder / name).exists():  # after a kill, the source may be the new page
                    with suppress(FileNotFoundError), (ledger.folder / source).open("rb") as file:
                        copy.parent.mkdir(parents=True, exist_ok=True)
                        with atomic_file(copy) as target:
                            shutil.copyfileobj(file, target)
