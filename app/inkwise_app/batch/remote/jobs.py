"""One batch's jobs on the service. A job is known by its path."""

import socket
from pathlib import Path

import httpx

from inkwise.model.errors import InkwiseError, InputError
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.entries import PageEntry
from inkwise_app.batch.remote.connection import Connection, detail_of, field_of, is_the_services_problem
from inkwise_app.batch.remote.form import form_of
from inkwise_workers.processes.page_process import PageCrash

_MOST_AT_ONCE = 256
_ASSUMED_WORKERS = 8  # where a proxy hides /readyz
_POLL_SECONDS = 2
_STARTING_SECONDS = 30  # for a service whose workers have yet to report


class Vanished(Exception):
    """The job has expired, or someone has erased it."""


class Jobs:
    def __init__(self, connection: Connection, destination: Destination) -> None:
        self._connection = connection
        # Runs into one OUT take turns, so every job with this reference is ours to erase.
        self._reference = (
            f"batch-{fingerprint(socket.gethostname(), str(destination.folder), destination.file)}"
        )

    def submitted(self, scans: list[PageEntry], options: Options) -> str:
        """Sends the scans as a job, and returns its path. After a kill, the same key finds the same job."""
        form = [*form_of(options), ("reference", (None, self._reference.encode()))]
        contents = [(page.master, page.sha256 or page.stamp) for page in scans]
        key = fingerprint(contents, [(name, text.decode()) for name, (_, text) in form])
        masters = [Path(page.master) for page in scans]
        answer = self._connection.request(
            "POST", "/v1/jobs", masters, files=form, headers={"Idempotency-Key": key}
        )
        if job_id := field_of(answer, "id"):
            return f"/v1/jobs/{job_id}"
        raise _failure(answer, f"the service refused it: {detail_of(answer)}")

    def fetched(self, job: str, number: int, file: str, **query: str) -> bytes:
        path = f"{job}/pages/{number}/{file}"
        while (answer := self._connection.request("GET", path, params=query)).status_code == 409:
            self._connection.request("GET", job, params={"wait": _POLL_SECONDS})
        if answer.status_code == 404:
            raise Vanished
        if not answer.is_success:
            raise _failure(answer, detail_of(answer).removeprefix(f"page {number} failed: "))
        return answer.content

    def enough_to_keep_it_busy(self) -> int:
        """How many pages to have under way: one for each worker, and as many again in transit."""
        answer = self._connection.peek("/readyz")
        if answer and answer.status_code == 503 and is_the_services_problem(answer):
            answer = self._connection.request("GET", "/readyz", patience=_STARTING_SECONDS)
        return min(2 * int(field_of(answer, "workers") or _ASSUMED_WORKERS) + 2, _MOST_AT_ONCE)

    def erase_leftovers(self) -> None:
        """Erases this batch's jobs that an earlier run left on the service."""
        listing = "/v1/jobs?limit=1000"
        while listing:
            answer = self._connection.request("GET", listing)
            for job in field_of(answer, "jobs") or ():  # those that can't be listed expire anyway
                if job["reference"] == self._reference:
                    self.erase(f"/v1/jobs/{job['id']}")
            listing = field_of(answer, "next")

    def erase(self, job: str) -> None:
        self._connection.request("DELETE", job)


def _failure(answer: httpx.Response, cause: str) -> InkwiseError:
    """The error for a refusal. A server's fault counts as a crash, which is tried again later."""
    return InputError(cause) if answer.is_client_error else PageCrash(cause)
