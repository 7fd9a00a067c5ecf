"""Makes a page's damaged files again from its upload, in a page process."""

from contextlib import suppress

from inkwise import overrides
from inkwise.decode.reader import read_page
from inkwise.formats.stored import load_report
from inkwise.model.errors import InputError
from inkwise.model.report import BinarizedPage, Report
from inkwise.pipeline import binarize_part, binarize_parts
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import OverrideOutcome, PageOutcome, StoreError
from inkwise_workers.store.result_folder import ResultFolder


def repair(page: JobPage) -> list[str]:
    """Mends the page, and returns the names of the files made again. An image needs no OCR."""
    if not page.is_finished:
        page.finish(binarize_parts(page.scan(), page.options))
        return [page.searched.image.name, page.searched.report.name]
    made = _repair(page, page.searched, None)
    if override := page.override():
        made += _repair(page, page.current, override)
    return made


def _repair(page: JobPage, folder: ResultFolder, override: OverrideOutcome | None) -> list[str]:
    altered = folder.altered_files()
    if altered == set():
        return []
    report = None if folder.report in (altered or ()) else _sound_report(folder)
    if report is None:
        if override:
            result = _chosen_again(page, override)
        else:
            result = binarize_part(page.scan(), page.options, page.part)
        folder.fill((OverrideOutcome if override else PageOutcome).of(result.report), result)
        return [folder.image.name, folder.report.name]
    if altered or not _image_decodes(folder, report):
        folder.write_image(BinarizedPage(overrides.preview(page.scan(), report.recipe), report))
        return [folder.image.name]
    with suppress(OSError):  # a sound page can be fetched from a full disk too
        folder.write_checksums()
    return []


def _chosen_again(page: JobPage, override: OverrideOutcome) -> BinarizedPage:
    if override.plan is None and override.edits is None:
        raise StoreError("the override's report is damaged: undo the override, and choose again")
    return overrides.made_again(
        page.scan(), page.options, page.searched_result(), override.plan, override.edits
    )


def _sound_report(folder: ResultFolder) -> Report | None:
    try:
        return load_report(folder.report)
    except (InputError, FileNotFoundError):
        return None


def _image_decodes(folder: ResultFolder, report: Report) -> bool:
    try:
        return bool(read_page(folder.image).pixels.shape[:2] == (report.height, report.width))
    except (InputError, FileNotFoundError):
        return False
