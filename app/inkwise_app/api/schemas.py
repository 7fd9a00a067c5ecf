"""The JSON that the API answers with."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from inkwise_workers.store.progress import Status


class Links(BaseModel):
    self: str
    pages: str
    result: str
    cancel: str


class Job(BaseModel):
    id: str
    status: Status = Field(description="`done` means every page. A `failed` job's good pages can be fetched.")
    name: str = Field(description="Of the first file.")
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
