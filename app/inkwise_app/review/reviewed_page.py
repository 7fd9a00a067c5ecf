"""What review needs of a page. The job store's JobPage and BatchPage are the two kinds."""

from typing import TYPE_CHECKING, Protocol

from inkwise.options import Options

if TYPE_CHECKING:
    from inkwise.model.binarized import BinarizedPage
    from inkwise.model.page import Page


class ReviewedPage(Protocol):
    """The server finds a page, and sends it by pickle to a page process, which touches the pixels."""

    @property
    def options(self) -> Options: ...

    def scan(self) -> "Page": ...

    def result(self) -> "BinarizedPage":
        """The operator's, if there is an override."""

    def set_override(self, result: "BinarizedPage") -> None: ...

    def clear_override(self) -> None: ...
