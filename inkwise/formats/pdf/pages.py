"""A drawn page: its images, under invisible text."""

import math

from pikepdf import Dictionary, Name, Page, Pdf

from inkwise.formats.page_file import DocumentPage, ScanSource
from inkwise.formats.pdf.font import InvisibleFont
from inkwise.formats.pdf.images import Layer, page_image
from inkwise.formats.pdf.mixed import mixed_layers
from inkwise.formats.pdf.original import original_layer
from inkwise.formats.pdf.text import text_operators
from inkwise.model.box import Box
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Report
from inkwise.options import Options

_POINTS_PER_INCH = 72
_LONGEST_SIDE = 14400  # in the page's own units


def add_page(pdf: Pdf, page: DocumentPage, options: Options, font: InvisibleFont) -> int:
    """Adds the page, and returns about how many bytes it took."""
    image, report = page.load()
    layers = {f"/Scan{n or ''}": layer for n, layer in enumerate(_layers(image, report, page.scan, options))}
    unit = math.ceil(max(report.width, report.height) * _POINTS_PER_INCH / report.dpi / _LONGEST_SIDE)
    pixel = _POINTS_PER_INCH / report.dpi / unit
    rows = [f"q {pixel:.8f} 0 0 {pixel:.8f} 0 0 cm"]
    rows += [f"q {_matrix(layer, report.height)} cm {name} Do Q" for name, layer in layers.items()]
    rows += [text_operators(report.reading, report.height, font) if report.reading else "", "Q"]
    operators = "\n".join(rows).encode()
    images = Dictionary({name: layer.image.add_to(pdf) for name, layer in layers.items()})
    entries = Dictionary(
        Type=Name.Page,
        MediaBox=[0, 0, round(report.width * pixel, 4), round(report.height * pixel, 4)],
        Resources=Dictionary(XObject=images, Font=Dictionary(Text=font.reference)),
        Contents=pdf.make_stream(operators),
    )
    if unit > 1:
        entries.UserUnit = unit
    pdf.pages.append(Page(pdf.make_indirect(entries)))
    return sum(len(layer.image.content) for layer in layers.values()) + len(operators)


def _layers(image: Bitmap, report: Report, scan: ScanSource, options: Options) -> list[Layer]:
    """The page's images, from the lowest layer up."""
    if options.pdf_image == "original" or (options.pdf_image == "auto" and "has_picture" in report.flags):
        return [original_layer(scan.pixels(report), scan.jpeg(), report, options.quality)]
    if options.pdf_image == "mixed" and not report.is_toned:
        return mixed_layers(scan.pixels(report), image, report, options.quality)
    return [page_image(image, options.quality).over(Box.of(image))]


def _matrix(layer: Layer, page_height: int) -> str:
    """The `cm` operands that place the layer. An image fills the unit square, and y runs upwards."""
    top_left, top_right, bottom_left = layer.corners * (1, -1) + (0, page_height)
    numbers = (*(top_right - top_left), *(top_left - bottom_left), *bottom_left)
    return " ".join(f"{number + 0.0:.3f}".rstrip("0").rstrip(".") for number in numbers)
