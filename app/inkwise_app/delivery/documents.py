"""When pages are joined into a document, and which of them."""

from collections.abc import Sequence
from itertools import accumulate

from inkwise.formats.registry import FORMATS
from inkwise.options import Options

DOCUMENT_OPTIONS = ("allow_incomplete", "pdf_image", "quality", "mets", "meta")  # these shape no page


def has_documents(options: Options) -> bool:
    return options.format == "pdf" or (options.multipage and FORMATS[options.format].holds_many_pages)


def markdown_name(document: str, options: Options, is_one_file: bool) -> str | None:
    """The name of a document's Markdown file, or None if its pages get none together."""
    is_document = has_documents(options) or options.mets or is_one_file
    return document + FORMATS["md"].suffix if is_document and "md" in options.text else None


def may_assemble(pages_done: int, pages_total: int, allow_incomplete: bool) -> bool:
    """A document that lacks pages is made only on request."""
    return pages_done > 0 and (pages_done == pages_total or allow_incomplete)


def places(pages: Sequence[tuple[Sequence[str], bool]], options: Options) -> list[int]:
    """Each page's number in its document, or 0 if it is dropped. A page is (flags, must_stay).

    An operator's choice must stay, and a document of nothing but blanks keeps its first. A separator goes.
    """
    is_content = [must_stay or "separator" not in flags for flags, must_stay in pages]
    kept = [
        may_stay and (options.blank == "keep" or "blank" not in flags or "ink_lost" in flags or must_stay)
        for may_stay, (flags, must_stay) in zip(is_content, pages, strict=True)
    ]
    if any(is_content) and not any(kept):
        kept[is_content.index(True)] = True
    return [
        number if is_kept else 0 for is_kept, number in zip(kept, accumulate(map(int, kept)), strict=True)
    ]
