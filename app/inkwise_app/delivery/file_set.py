"""The files that one page is delivered as."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, NamedTuple, Self

from inkwise.formats.registry import FORMATS, Format, format_of
from inkwise.options import Options, TextFormat
from inkwise_app.delivery.names import folded

if TYPE_CHECKING:
    from inkwise.model.report import BinarizedPage


class FileSet(NamedTuple):
    report: str
    texts: dict[TextFormat, str]
    image: str | None  # None if the page is delivered only inside its document
    document: str | None

    @classmethod
    def named(cls, stem: str, options: Options, document: str | None = None, suffix: str = "") -> Self:
        """`document` is the file that the page joins. With METS, its image is delivered as well."""
        if document or not suffix:
            suffix = FORMATS["png" if options.format == "png" else "tiff"].suffix
        image = stem + suffix
        if document and folded(image) == folded(document):
            image = f"{stem}.page{suffix}"
        return cls(
            report=stem + FORMATS["json"].suffix,
            texts={kind: stem + FORMATS[kind].suffix for kind in options.text},
            image=image if options.mets or not document else None,
            document=document,
        )

    def beside(self, markdown: str | None) -> Self:
        """Renames the page's Markdown to NAME.page.md if the document's has its name."""
        if markdown is None or folded(self.texts["md"]) != folded(markdown):
            return self
        return self._replace(texts=self.texts | {"md": self.texts["md"].removesuffix("md") + "page.md"})

    def by_format(self) -> dict[str, str]:
        """The files that METS lists. Not the report, whose `seconds` would change it each time."""
        image = {_image_format(self.image).name: self.image} if self.image else {}
        return {**image, **{str(kind): name for kind, name in self.texts.items()}}

    def contents(
        self, page: "BinarizedPage", options: Options, number: int = 1
    ) -> Iterator[tuple[str, bytes]]:
        """Each file's name and bytes. The image comes last, so whoever sees it finds the others too."""
        yield self.report, FORMATS["json"].encode(page, options)
        yield from self.text_contents(page, options, number)
        if self.image:
            yield self.image, _image_format(self.image).encode(page, options)

    def text_contents(
        self, page: "BinarizedPage", options: Options, number: int = 1
    ) -> Iterator[tuple[str, bytes]]:
        """Each text file's name and bytes. `number` is the page's place in its document, or 0 if dropped."""
        shown_in = self.image or (self.document if number else None) or page.report.source
        place = number if number > 1 or (number and self.document) else None  # else that in its scan's file
        for kind, name in self.texts.items():
            yield name, FORMATS[kind].encode(page, options, PurePosixPath(shown_in).name, place)


def _image_format(name: str) -> Format:
    return format_of(name, "image") or FORMATS["tiff"]
