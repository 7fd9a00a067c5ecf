"""What a PDF page is made of: layers of pixels, and typeset marks. That decides its resolution."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdfium2 import raw

from inkwise.decode.pdf.structure import PageStructure

POINTS_PER_INCH = 72
TYPESET_DPI = 300.0  # for a page that is no scan

_COARSEST_LEGIBLE = 150  # coarser than this, with anything sharp on it, a layer is a background
_FINEST_TEXT = 600  # scanners go no finer for text, and logos do
_LEAST_LAYER_SHARE = 0.2  # a logo or a stamp has less
_MOST_LOGO_SHARE = 0.1  # of the page
_MOST_FRAME_SEGMENTS = 20  # a few rectangles are a ground or a frame; more are letters or a drawing
_UNDRAWN_NOTES = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)


class Layer(NamedTuple):
    dpi: float
    share: float  # of the page's area
    is_stencil: bool  # one bit deep, or a mask that is finer than its image: how layered scans keep text
    is_mask: bool = False  # of another layer


def layers_of(page: Any, images: list[Any], structure: PageStructure) -> list[Layer]:
    return [layer for image in images for layer in _layers(page, image, structure)]


def placement(item: Any) -> Any:
    matrix = item.get_matrix()
    return matrix if item.container is None else matrix.multiply(placement(item.container))


def covered_share(layers: list[Layer]) -> float:
    return sum(layer.share for layer in layers if not layer.is_mask)


def content_dpi(page: Any, layers: list[Layer]) -> float:
    """The resolution of the finest layer that carries content."""
    if not layers:
        return TYPESET_DPI
    dpi, covered = main_dpi(layers), covered_share(layers)
    small = [layer.dpi for layer in layers if layer.is_stencil and layer.dpi > dpi]
    if dpi < _COARSEST_LEGIBLE:
        dpi = max([dpi, *(each if each <= _FINEST_TEXT else TYPESET_DPI for each in small)])
    else:  # a scanner thins its ground by a round factor, while a logo falls at any resolution
        dpi = max([dpi, *(each for each in small if each <= _FINEST_TEXT and _is_round(each / dpi))])
    if covered < _MOST_LOGO_SHARE and dpi > _FINEST_TEXT:
        return TYPESET_DPI
    if (covered < 0.5 or dpi < _COARSEST_LEGIBLE) and _has_typeset_marks(page):
        is_content = covered >= _LEAST_LAYER_SHARE and TYPESET_DPI < dpi <= _FINEST_TEXT
        return dpi if is_content else TYPESET_DPI
    return dpi


def has_annotations(page: Any) -> bool:
    return any(kind not in _UNDRAWN_NOTES for kind in _annotation_kinds(page))


def is_visible_text(item: Any) -> bool:
    is_text = item.type == raw.FPDF_PAGEOBJ_TEXT
    return bool(is_text and raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def _layers(page: Any, image: Any, structure: PageStructure) -> Iterator[Layer]:
    unit, masks, stencils = structure
    matrix, size = placement(image), image.get_px_size()
    across, down = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
    if not (across and down and all(size)):
        return
    share = across * down / math.prod(page.get_size())

    def dpi(width: int, height: int) -> float:
        return round(max(width / across, height / down) * POINTS_PER_INCH / unit, 2)

    yield Layer(dpi(*size), share, size in stencils)
    if size in masks and dpi(*masks[size]) > dpi(*size):
        yield Layer(dpi(*masks[size]), share, is_stencil=True, is_mask=True)


def main_dpi(layers: list[Layer]) -> float:
    """The resolution of the finest large layer. A scan that is stored in strips counts as one."""
    share_at: dict[float, float] = defaultdict(float)
    for layer in layers:
        share_at[layer.dpi] += layer.share
    largest = max(share_at.values())
    return max(dpi for dpi, share in share_at.items() if share >= _LEAST_LAYER_SHARE * largest)


def _is_round(factor: float) -> bool:
    return factor > 1.25 and abs(2 * factor - round(2 * factor)) < 0.03


def has_visible_text(page: Any) -> bool:
    return any(map(is_visible_text, page.get_objects([raw.FPDF_PAGEOBJ_TEXT])))


def _has_typeset_marks(page: Any) -> bool:
    """Whether the page has text, outlined text, filled fields or drawn annotations."""
    paths = page.get_objects([raw.FPDF_PAGEOBJ_PATH])
    return (
        has_visible_text(page)
        or sum(map(raw.FPDFPath_CountSegments, paths)) > _MOST_FRAME_SEGMENTS
        or has_annotations(page)
    )


def _annotation_kinds(page: Any) -> Iterator[int]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        yield kind
