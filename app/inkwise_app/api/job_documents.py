"""A job's pages joined into a document, in a page process."""

from contextlib import suppress
from itertools import compress
from typing import BinaryIO

from inkwise.formats.atomic import write_atomic
from inkwise.formats.registry import Format
from inkwise.formats.stored import StoredPage, encode_report, load_report
from inkwise.model.errors import InputError
from inkwise.model.report import BinarizedPage
from inkwise.pipeline import with_reading
from inkwise_app.api.job_stack import places_of
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.page import JobPage


def write_document(
    file: BinaryIO, job: StoredJob, pages: list[JobPage], format: Format, title: str
) -> list[str]:
    held = list(compress(pages, places_of(job, pages))) or pages[:1]  # a separator may be asked for alone
    files = [files_with_reading(page) if format.needs_reading else page.files(page.current) for page in held]
    return format.write_document(file, files, job.options, title)


def files_with_reading(page: JobPage) -> StoredPage:
    """The page's files, with a report that holds its text. If there is none, it is read now, once."""
    folder = page.current
    files = page.files(folder)
    later = files._replace(report=folder.report_with_reading)
    with suppress(FileNotFoundError, InputError):  # one that is damaged is made again
        load_report(later.report)
        return later
    if load_report(files.report).reading is not None:
        return files
    write_atomic(later.report, encode_report(with_reading(BinarizedPage(*files.load()), page.options).report))
    return later
