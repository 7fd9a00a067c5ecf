"""Every format that Inkwise delivers. A writer is imported on first use, so this module is light."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import PurePath
from pkgutil import resolve_name
from typing import TYPE_CHECKING, BinaryIO, Literal

if TYPE_CHECKING:
    from inkwise.formats.package import Package
    from inkwise.formats.page_file import DocumentPage, ScanSource
    from inkwise.model.report import BinarizedPage
    from inkwise.options import Options

SOFTWARE = f"Inkwise {version('inkwise')}"  # as each delivered file names its maker
Role = Literal["image", "text", "report", "package"]


@dataclass(frozen=True)
class Format:
    name: str  # as in `--format`, `--text` and the API
    role: Role
    suffixes: tuple[str, ...]
    media_type: str
    encoder: str | None  # module:function, within this package. A PDF has only its document writer
    document_writer: str | None = None
    needs_reading: bool = False  # whether the report must hold the page's text

    @property
    def suffix(self) -> str:
        return self.suffixes[0]

    @property
    def holds_many_pages(self) -> bool:
        return self.document_writer is not None

    def encode(
        self,
        page: "BinarizedPage",
        options: "Options",
        image_name: str = "",
        number: int | None = None,
        scan: "ScanSource | None" = None,
    ) -> bytes:
        """One page as a file. A text file names the delivered image, and the page's place in a document."""
        from inkwise.formats.page_file import PageFile, ScanSource

        encoder = resolve_name(f"{__package__}.{self.encoder}")
        return bytes(
            encoder(PageFile(page.image, page.report, options, image_name, number, scan or ScanSource()))
        )

    def describe(self, package: "Package", options: "Options") -> bytes:
        """For a format that lists a document's files, and holds no page itself."""
        return bytes(resolve_name(f"{__package__}.{self.encoder}")(package, options))

    def write_document(
        self, file: BinaryIO, pages: "Sequence[DocumentPage]", options: "Options", title: str = ""
    ) -> list[str]:
        """Many pages as one file, with one in memory at a time. Returns what it lacks of its sources."""
        return resolve_name(f"{__package__}.{self.document_writer}")(file, pages, options, title) or []


FORMATS = {
    format.name: format
    for format in (
        Format("tiff", "image", (".tif", ".tiff"), "image/tiff", "images:tiff_file", "images:join_tiff"),
        Format("png", "image", (".png",), "image/png", "images:png_file"),
        Format(
            "pdf",
            "image",
            (".pdf",),
            "application/pdf",
            None,
            "pdf.document:write_pdf",
            True,
        ),
        Format("json", "report", (".json",), "application/json", "stored:report_file"),
        Format("txt", "text", (".txt",), "text/plain", "text:text_file", needs_reading=True),
        Format(
            "md", "text", (".md",), "text/markdown", "markdown:markdown_file", "markdown:write_markdown", True
        ),
        Format("hocr", "text", (".hocr",), "application/xhtml+xml", "hocr:hocr_file", needs_reading=True),
        Format("alto", "text", (".xml",), "application/xml", "alto:alto_file", needs_reading=True),
        Format("mets", "package", (".mets.xml",), "application/mets+xml", "mets:mets_file"),
    )
}


def format_of(name: str | PurePath, role: Role | None = None) -> Format | None:
    """The format that a file's name asks for, if there is one in that role."""
    suffix = PurePath(name).suffix.lower()
    return next((f for f in FORMATS.values() if suffix in f.suffixes and role in (None, f.role)), None)
