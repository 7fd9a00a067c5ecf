"""From an upload to an accepted job."""

from typing import NamedTuple

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

from inkwise.model.errors import InkwiseError
from inkwise.ocr.tesseract.languages import require_languages
from inkwise.options import Options
from inkwise_app.api.form_fields import read_fields
from inkwise_app.api.service import Service
from inkwise_app.api.settings import ServerSettings
from inkwise_app.api.upload import Form, receive_form, too_large
from inkwise_app.default_options import options_over_defaults
from inkwise_app.http.problems import Problem, disk_full
from inkwise_workers.settings import MEGABYTE
from inkwise_workers.store.entry import Entry
from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.records import InputFile, Inputs, JobRecord

UPLOAD_PROBLEMS = (400, 408, 413, 415, 429, 507)


class Sender(NamedTuple):
    owner: str
    idempotency_key: str | None = None
    is_waiting: bool = False


async def take_in(service: Service, request: Request, sender: Sender) -> Entry:
    """Receives an upload and accepts it as a job. When this returns, the job is synced to disk."""
    await run_in_threadpool(_refuse_early, service, request, sender)
    draft = await run_in_threadpool(service.store.new_draft)
    try:
        form = await receive_form(request, draft, service.settings)
        fingerprint = await run_in_threadpool(form.fingerprint)
        if earlier := _resent(service, sender, fingerprint):
            return earlier
        options, reference = await run_in_threadpool(read_options, form, sender.is_waiting)
        if form.word_lists:
            await service.store_words(sender.owner, draft, form.word_lists)
        files = await _probe(service, sender.owner, draft, form.file_names)
        record = JobRecord(
            owner=sender.owner,
            name=next(file.name for file in files if not file.refusal),
            title=_own_title(options),
            pages_total=sum(file.pages for file in files),
            reference=reference,
            urgent=sender.is_waiting,
            idempotency_key=sender.idempotency_key,
            fingerprint=fingerprint,
        )
        _check_length(record, service.settings)
        chosen = options.model_dump(mode="json", exclude_defaults=True)
        inputs = Inputs(options=chosen, files=files, has_word_list=bool(form.word_lists))
        return await run_in_threadpool(_accept, service, sender, draft, record, inputs)
    finally:
        await run_in_threadpool(draft.discard)


def _own_title(options: Options) -> str | None:
    """The job's title, unless it is the site's default, which would give every job the same name."""
    return None if options.title == options_over_defaults({}).title else options.title


def _refuse_early(service: Service, request: Request, sender: Sender) -> None:
    """Makes the checks that need no body, before it is read."""
    if name := next(iter(request.query_params), None):
        raise Problem(422, f"{name[:80]}: options are form fields, and not part of the URL")
    size = int(request.headers.get("content-length", 0))
    if size > service.settings.max_upload_mb * MEGABYTE:
        raise too_large(service.settings.max_upload_mb)
    if not service.catalog.sent_with(sender.owner, sender.idempotency_key):
        _require_room(service, 1, size)


def _require_room(service: Service, pages: int, size: int = 0) -> None:
    if not service.has_room(size):
        raise disk_full()
    pending, limit = service.catalog.pages_pending, service.settings.max_queued_pages
    if pending and pending + pages > limit:
        detail = f"the queue is full ({pending} pages; INKWISE_MAX_QUEUED_PAGES is {limit}): try later"
        raise Problem(429, detail, retry_after=30)


def _resent(service: Service, sender: Sender, fingerprint: str) -> Entry | None:
    earlier = service.catalog.sent_with(sender.owner, sender.idempotency_key)
    if earlier and earlier.record.fingerprint != fingerprint:
        raise Problem(422, "this Idempotency-Key was used with other files or options: use a new one")
    return earlier


def read_options(form: Form, for_one_image: bool = False) -> tuple[Options, str | None]:
    options, reference = read_fields(form.fields)
    require_languages(options.lang)
    if for_one_image and options.split != "no":
        if any(name == "split" and value for name, value in form.fields):
            raise Problem(422, "split: this route answers with one image, so use POST /v1/jobs")
        options = options.model_copy(update={"split": "no"})  # the server's default is for jobs
    return options, reference


async def _probe(service: Service, owner: str, draft: StoredJob, names: list[str]) -> tuple[InputFile, ...]:
    """Counts each file's pages. A bad file among good ones becomes one failed page."""
    if not names:
        raise Problem(422, "file: there is no scan in the form; send one as `-F file=@page.jpg`")
    files = []
    for index, name in enumerate(names):
        try:
            pages = await service.count_pages(owner, draft.input_path(index))
            files.append(InputFile(name=name, pages=pages))
        except InkwiseError as error:
            files.append(InputFile(name=name, refusal=str(error)))
    if all(file.refusal for file in files):
        raise Problem(422, f"{files[0].name}: {files[0].refusal}")
    return tuple(files)


def _check_length(record: JobRecord, settings: ServerSettings) -> None:
    pages = record.pages_total
    if record.urgent and pages > 1:
        raise Problem(422, f"this route takes one page, and the upload has {pages}: use POST /v1/jobs")
    if pages > max(settings.max_queued_pages, settings.max_pages):
        raise Problem(413, f"{pages} pages are more than the queue holds: split the job")


def _accept(service: Service, sender: Sender, draft: StoredJob, record: JobRecord, inputs: Inputs) -> Entry:
    with service.accepting:
        if earlier := _resent(service, sender, record.fingerprint):
            return earlier
        _require_room(service, record.pages_total)
        entry = service.catalog.add(service.store.accept(draft, record, inputs))
    service.dispatcher.wake()
    return entry
