"""Streams a multipart form straight into a draft job, so that a scan is written once and never held."""

import hashlib
import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from io import BytesIO
from typing import BinaryIO

import anyio
from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import MultipartParser, parse_options_header
from starlette.requests import ClientDisconnect

from inkwise_app.api.settings import ServerSettings
from inkwise_app.http.problems import Problem
from inkwise_workers.settings import MEGABYTE
from inkwise_workers.store.job import StoredJob

MAX_FIELDS = 100
MAX_BYTES_OF_FIELDS = 20 * MEGABYTE  # word lists are the large ones
STALL_SECONDS = 120


@dataclass
class Form:
    file_names: list[str] = field(default_factory=list)
    fields: list[tuple[str, bytes]] = field(default_factory=list)
    files_digest: str = ""

    @property
    def word_lists(self) -> list[bytes]:
        return [value for name, value in self.fields if name == "words" and value]

    def fingerprint(self) -> str:
        """A hash that is the same for a resent request, whatever its boundary and its fields' order."""
        fields = sorted((name, hashlib.sha256(value).hexdigest()) for name, value in self.fields)
        return hashlib.sha256(json.dumps([self.files_digest, self.file_names, fields]).encode()).hexdigest()


def too_large(limit_mb: float) -> Problem:
    detail = f"the upload is past the limit of {limit_mb:g} MB: split it or raise INKWISE_MAX_UPLOAD_MB"
    return Problem(413, detail)


async def receive_form(request: Request, draft: StoredJob, settings: ServerSettings) -> Form:
    kind, parameters = parse_options_header(request.headers.get("content-type"))
    if kind != b"multipart/form-data" or not parameters.get(b"boundary"):
        raise Problem(415, "send the scan as multipart/form-data, in a field named `file`")
    parts, chunks, received = _Parts(draft, settings.max_pages), request.stream(), 0
    try:
        parser = parts.parser(parameters[b"boundary"])
        while True:
            with anyio.fail_after(STALL_SECONDS):
                if not (chunk := await anext(chunks, b"")):
                    break
            if (received := received + len(chunk)) > settings.max_upload_mb * MEGABYTE:
                raise too_large(settings.max_upload_mb)
            await run_in_threadpool(parser.write, chunk)
    except TimeoutError:
        raise Problem(408, f"the upload stalled for {STALL_SECONDS} s: send it again") from None
    except FormParserError:
        raise Problem(400, "the multipart form is malformed") from None
    except ClientDisconnect:
        pass
    finally:
        parts.abandon()
    if not parts.complete:
        raise Problem(400, "the upload is cut short: send it again")
    return parts.form


class _Parts:
    """The parser's callbacks."""

    def __init__(self, draft: StoredJob, max_files: int) -> None:
        self.form = Form()
        self.complete = False
        self._draft = draft
        self._max_files = max_files
        self._headers = self._field_name = ""
        self._target: BinaryIO = BytesIO()
        self._field_bytes = 0
        self._digest = hashlib.sha256()

    def parser(self, boundary: bytes) -> MultipartParser:
        return MultipartParser(
            boundary,
            {
                "on_header_field": lambda data, start, end: self._add_to_headers(data[start:end]),
                "on_header_value": lambda data, start, end: self._add_to_headers(data[start:end]),
                "on_header_end": lambda: self._add_to_headers(b"\r\n"),
                "on_headers_finished": self._begin_part,
                "on_part_data": lambda data, start, end: self._add_to_part(data[start:end]),
                "on_part_end": self._end_part,
                "on_end": self._end_form,
            },
        )

    def abandon(self) -> None:
        with suppress(OSError):
            self._target.close()

    def _add_to_headers(self, data: bytes) -> None:
        self._headers += data.decode("latin-1")

    def _begin_part(self) -> None:
        disposition = re.search(r"(?im)^content-disposition(.*)\r$", self._headers)
        _, parameters = parse_options_header(disposition[1] if disposition else None)
        self._headers, self._field_name = "", parameters.get(b"name", b"").decode(errors="replace")
        if self._field_name != "file":
            if len(self.form.fields) >= MAX_FIELDS:
                raise Problem(422, f"the form has more than {MAX_FIELDS} fields; scans go in `file`")
            self._target = BytesIO()
            return
        names = self.form.file_names
        if len(names) >= self._max_files:
            raise Problem(413, f"more than {self._max_files} files: split the job or raise INKWISE_MAX_PAGES")
        self._target = self._draft.input_path(len(names)).open("xb")
        names.append(_display_name(parameters.get(b"filename", b"")))

    def _add_to_part(self, data: bytes) -> None:
        if self._field_name == "file":
            self._digest.update(data)
        else:
            self._field_bytes += len(data)
            if self._field_bytes > MAX_BYTES_OF_FIELDS:
                limit = MAX_BYTES_OF_FIELDS // MEGABYTE
                raise Problem(413, f"the fields other than `file` are past their limit of {limit} MB")
        self._target.write(data)

    def _end_part(self) -> None:
        with self._target as target:
            if isinstance(target, BytesIO):
                self.form.fields.append((self._field_name, target.getvalue()))
            else:
                target.flush()
                os.fsync(target.fileno())
                self._digest.update(b"%d" % target.tell())

    def _end_form(self) -> None:
        self.form.files_digest, self.complete = self._digest.hexdigest(), True


def _display_name(sent: bytes) -> str:
    """The uploaded file's name, for reports and downloads. It never becomes a path on the server."""
    name = re.split(r"[/\\]", sent.decode(errors="replace"))[-1]
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "_", name)[-255:] or "upload"
