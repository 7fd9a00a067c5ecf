"""Settings: each is an INKWISE_* variable, and a flag of the same name wins over it."""

from pathlib import Path

from pydantic import Field, field_validator
from redis.connection import parse_url

from inkwise_workers.processes.time_limit import TimeLimit

MEGABYTE = 1_000_000


class WorkerSettings(TimeLimit):
    data: Path = Field(default=Path("inkwise-data"), description="The job store's folder.")
    redis: str | None = Field(default=None, description="The URL of an outside Redis.")
    workers: int | None = Field(default=None, ge=0, le=1024, description="Pages worked on at once.")
    min_free_mb: float = Field(
        default=100, ge=0, description="Uploads are refused below this free space, and work pauses at half."
    )

    @field_validator("redis")
    @classmethod
    def _is_a_redis_url(cls, url: str | None) -> str | None:
        if url is not None:
            parse_url(url)  # type: ignore[no-untyped-call]
        return url
