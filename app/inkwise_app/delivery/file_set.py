"""The files that one page is delivered as."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, NamedTuple, Self

from inkwise.formats.registry import FORMATS, format_of
from inkwise.options import Options, TextFormat

if TYPE_CHECKING:
    from inkwise.model.binarized import BinarizedPage


class FileSet(NamedTuple):
    report: str
    texts: dict[TextFormat, str]
    image: str | None  # None if the page is delivered only inside its document
    document: str | None

    @classmethod
    def named(cls, stem: str, options: Options, document: str | None = None, suffix: str = "") -> Self:
        """`document` is the file that the page joins. A page that joins none is never a PDF of its own."""
        suffix = suffix or FORMATS["tiff" if options.format == "pdf" else options.format].suffix
        return cls(
            report=stem + FORMATS["json"].suffix,
            texts={kind: stem + FORMATS[kind].suffix for kind in options.text},
            image=None if document else stem + suffix,
            document=document,
        )

    def contents(
        self, page: "BinarizedPage", options: Options, number: int = 1
    ) -> Iterator[tuple[str, bytes]]:
        """The image comes last, so whoever sees it finds its report and its text beside it."""
        yield self.report, FORMATS["json"].encode(page, options)
        yield from self.text_contents(page, options, number)
        if self.image:
            yield self.image, (format_of(self.image, "image") or FORMATS["tiff"]).encode(page, options)

    def text_contents(
        self, page: "BinarizedPage", options: Options, number: int = 1
    ) -> Iterator[tuple[str, bytes]]:
        """`number` is the page's place in its document."""
        shown_in = PurePosixPath(self.document or self.image or "").name
        for kind, name in self.texts.items():
            yield name, FORMATS[kind].encode(page, options, shown_in, number)
