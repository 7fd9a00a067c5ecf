"""A page that passes through gets the turn that was asked for, and the words that OCR found in its images."""

import numpy as np
from pikepdf import Dictionary, Name, Page, Pdf

from inkwise.formats.pdf.font import InvisibleFont
from inkwise.formats.pdf.places import visible_box
from inkwise.formats.pdf.text import text_operators
from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.model.report import Report
from inkwise.render.syntax import parse_plan


def turn_as_planned(page: Page, report: Report) -> None:
    if turn := parse_plan(report.recipe).base.turn:
        page.obj.Rotate = (int(page.obj.get("/Rotate", 0)) + turn) % 360


def lay_over(pdf: Pdf, page: Page, words: Reading, report: Report, font: InvisibleFont) -> None:
    """Adds the words as invisible text. The page must be turned as the report's image is."""
    sheet, turn = visible_box(page), Turn(Box(0, 0, 1, 1), int(page.obj.get("/Rotate", 0)) % 360)
    shares = turn.points_back(np.array([(0, 1), (1, 1), (0, 0)], float))
    origin, right, top = shares * (sheet.width, -sheet.height) + (sheet.llx, sheet.ury)
    matrix = [*(right - origin) / report.width, *(top - origin) / report.height, *origin]
    layer = pdf.make_stream(
        text_operators(words, report.height, font).encode(),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[0, 0, report.width, report.height],
        Resources=Dictionary(Font=Dictionary(Text=font.reference)),
    )
    name = page.add_resource(layer, Name.XObject, Name(f"/InkwiseText{page.index}"))
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(f"\nQ q {' '.join(f'{number:.6f}' for number in matrix)} cm {name} Do Q\n".encode())
