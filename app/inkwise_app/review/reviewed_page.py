"""What review needs of a page. The job store's JobPage and BatchPage are the two kinds."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from inkwise.model.report import Part
from inkwise.options import Options

if TYPE_CHECKING:
    from inkwise.model.page import Page
    from inkwise.model.report import BinarizedPage


class ReportFile(NamedTuple):
    number: int  # by which the routes know its page
    part: Part | None
    path: Path


class ReviewedPage(Protocol):
    """The server finds a page, and sends it by pickle to a page process, which touches the pixels."""

    @property
    def options(self) -> Options: ...

    def scan(self) -> "Page": ...

    def result(self) -> "BinarizedPage":
        """The operator's result if there is an override, and else the search's."""

    def searched_result(self) -> "BinarizedPage": ...

    def other_part(self) -> "ReviewedPage | None":
        """The other part, if the scan was split."""

    def set_override(self, result: "BinarizedPage", other: "BinarizedPage | None" = None) -> None:
        """Stores a result, and the other part's in the same step. An unedited result clears the override."""

    def clear_override(self) -> None: ...
