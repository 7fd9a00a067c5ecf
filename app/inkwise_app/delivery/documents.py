"""When pages are joined into a document, and which of them."""

from inkwise.formats.registry import FORMATS
from inkwise.options import Options

DOCUMENT_OPTIONS = ("allow_incomplete", "pdf_image")  # no page is made again when one of these changes


def has_documents(options: Options) -> bool:
    return options.format == "pdf" or (options.multipage and FORMATS[options.format].holds_many_pages)


def may_assemble(pages_done: int, pages_total: int, allow_incomplete: bool) -> bool:
    """A document that lacks pages is made only on request."""
    return pages_done > 0 and (pages_done == pages_total or allow_incomplete)
