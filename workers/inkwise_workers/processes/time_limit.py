"""The time limit of a page. The service's settings extend it."""

from pydantic import Field

from inkwise.model.settings import EnvironmentSettings


class TimeLimit(EnvironmentSettings):
    page_seconds: float = Field(default=300, gt=0, le=86_400, description="The time limit of one page.")
