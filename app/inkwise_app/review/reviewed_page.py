"""What review needs of a page. The job store's JobPage and BatchPage are the two kinds."""

import pkgutil
from typing import TYPE_CHECKING, Any, Protocol, Self

from inkwise.options import Options

if TYPE_CHECKING:
    from inkwise.model.binarized import BinarizedPage
    from inkwise.model.page import Page


class ReviewedPage(Protocol):
    """The server finds a page, and a page process opens it again by its address to touch the pixels."""

    @property
    def address(self) -> dict[str, Any]: ...

    @classmethod
    def at(cls, address: dict[str, Any]) -> Self: ...

    @property
    def options(self) -> Options: ...

    def scan(self) -> "Page": ...

    def result(self) -> "BinarizedPage":
        """The operator's, if there is an override."""

    def set_override(self, result: "BinarizedPage") -> None: ...

    def clear_override(self) -> None: ...


def packed(page: ReviewedPage) -> dict[str, Any]:
    return {"kind": f"{type(page).__module__}:{type(page).__name__}", "address": page.address}


def unpacked(page: dict[str, Any]) -> ReviewedPage:
    kind: type[ReviewedPage] = pkgutil.resolve_name(page["kind"])
    return kind.at(page["address"])
