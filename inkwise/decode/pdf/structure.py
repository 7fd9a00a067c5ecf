"""What PDFium doesn't tell of a page: its UserUnit, and its images' masks."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pikepdf

from inkwise.decode.pdf.documents import Document
from inkwise.model.errors import InputError

Size = tuple[int, int]

_DEEPEST_TREE = 64


class PageStructure(NamedTuple):
    unit: float = 1.0  # in points
    masks: Mapping[Size, Size] = {}  # by an image's size in pixels, that of its finest mask
    stencils: frozenset[Size] = frozenset()  # the sizes of the images that are one bit deep


def structure_of(document: Document, index: int) -> PageStructure:
    if document.structure is None:
        return PageStructure()
    pdf, pages = document.structure
    try:
        _refuse_a_placeholder(pdf)
        page = pages[index]
        images = list(_images(page, _resources(page.obj), set()))
        masks: dict[Size, Size] = {}
        for image in images:
            for mask in (image.get("/Mask"), image.get("/SMask")):
                if isinstance(mask, pikepdf.Stream):
                    masks[_size(image)] = max(_size(mask), masks.get(_size(image), (0, 0)))
        stencils = frozenset(_size(image) for image in images if _is_one_bit(image))
        unit = float(page.obj.get("/UserUnit", 1))
        return PageStructure(unit if unit > 0 else 1.0, masks, stencils)
    except (pikepdf.PdfError, IndexError, TypeError, ValueError):
        return PageStructure()  # PDFium draws some pages that qpdf can't follow


def _refuse_a_placeholder(pdf: pikepdf.Pdf) -> None:
    """Refuses a portfolio or a dynamic form, whose pages only say that another viewer is needed."""
    if "/Collection" in pdf.Root:
        raise InputError("the PDF is a portfolio of other files; take them out, and give them one by one")
    if pdf.Root.get("/NeedsRendering"):
        raise InputError("the PDF is a dynamic XFA form; print it to a plain PDF first")


def _resources(node: Any) -> Any:
    for _ in range(_DEEPEST_TREE):
        if "/Resources" in node or "/Parent" not in node:
            break
        node = node.Parent
    return node.get("/Resources", {})


def _images(content: Any, resources: Any, seen: set[tuple[int, int]]) -> Iterator[Any]:
    """The images that the page draws. Its resources may list those of every other page too."""
    for instruction in pikepdf.parse_content_stream(content, "Do BI ID EI"):
        if isinstance(instruction, pikepdf.ContentStreamInlineImage):
            yield instruction.iimage.obj
            continue
        item = resources.get("/XObject", {}).get(str(instruction.operands[0]))
        if not isinstance(item, pikepdf.Stream) or item.objgen in seen:
            continue
        seen.add(item.objgen)
        if item.get("/Subtype") == "/Image":
            yield item
        elif item.get("/Subtype") == "/Form":
            yield from _images(item, item.get("/Resources", resources), seen)


def _size(image: Any) -> Size:
    return int(image.get("/Width", 0)), int(image.get("/Height", 0))


def _is_one_bit(image: Any) -> bool:
    return bool(image.get("/ImageMask")) or image.get("/BitsPerComponent") == 1
