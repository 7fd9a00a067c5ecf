"""The JSON that the API answers with."""

from datetime import datetime, timedelta
from typing import Literal, Self

from pydantic import BaseModel, Field

from inkwise_workers.store.entry import Entry
from inkwise_workers.store.progress import Status


class Links(BaseModel):
    self: str
    pages: str
    result: str
    cancel: str


class Job(BaseModel):
    id: str
    status: Status = Field(description="`done` means every page. A `failed` job's good pages can be fetched.")
    name: str = Field(description="Of the first file that was not refused.")
    title: str | None = Field(description="From `meta`. It names the job's downloads.")
    reference: str | None
    queue_position: int | None = Field(description="1 for the next job to start; null once it has started.")
    pages_total: int
    pages_done: int
    pages_failed: int
    error: str | None = Field(description="The cause of the first failed page.")
    created_at: datetime
    ended_at: datetime | None
    expires_at: datetime | None = Field(description="When the job will be erased; null until it ends.")
    links: Links

    @classmethod
    def of(cls, entry: Entry, keep: timedelta, queue_position: int | None = None) -> Self:
        progress, url = entry.progress, f"/v1/jobs/{entry.id}"
        return cls(
            id=entry.id,
            status=progress.status,
            name=entry.record.name,
            title=entry.record.title,
            reference=entry.record.reference,
            queue_position=queue_position,
            pages_total=entry.record.pages_total,
            pages_done=progress.pages_done,
            pages_failed=progress.pages_failed,
            error=progress.error,
            created_at=entry.record.at,
            ended_at=progress.ended_at,
            expires_at=progress.ended_at + keep if progress.ended_at else None,
            links=Links(self=url, pages=f"{url}/pages", result=f"{url}/result", cancel=f"{url}/cancel"),
        )


class JobEvent(BaseModel):
    type: Literal["job.done", "job.failed", "job.cancelled"]
    timestamp: datetime = Field(description="When the job ended.")
    data: Job


class JobList(BaseModel):
    jobs: list[Job] = Field(description="Newest first.")
    next: str | None = Field(description="The URL of the older ones.")


class Language(BaseModel):
    code: str
    dictionary: str | None = Field(description="The spelling dictionary, if one is installed.")


class LanguageList(BaseModel):
    default: str
    languages: list[Language]


class Health(BaseModel):
    status: Literal["ok"] = "ok"


class Readiness(Health):
    workers: int
