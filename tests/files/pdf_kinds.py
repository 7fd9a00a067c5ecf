"""Writes one PDF of every kind that claims PDF/A, for scripts/check-pdfa."""

import os
import sys
from pathlib import Path

import numpy as np
from pikepdf import Dictionary, Name
from PIL import Image

import inkwise
from inkwise.formats.pdf import document
from tests.files.drawn_files import letter, report_pdf
from tests.files.outside_tools import tool
from tests.files.test_pdf_from_pdf import joined
from tests.files.test_pdf_keeps import commented
from tests.files.test_pdf_layers import Drawn, with_field
from tests.files.test_pdf_text import annotated, scan_of
from tests.script_pages import script_page


def save(name, source, **options):
    inkwise.binarize(source, **{"method": "otsu", "format": "pdf"} | options).save(f"{name}.pdf")


def from_images():
    scan = letter(has_stamp=True, has_photograph=True)
    Image.fromarray(scan).save("scan.jpg")
    Image.fromarray(scan).save("scan.tif", compression="jpeg", strip_size=30_000)
    tool("tiffcp", "-t", "-c", "jpeg", "scan.tif", "tiled.tif")
    for shown in ("bilevel", "original", "mixed"):
        save(shown, scan, pdf_image=shown, meta=["title=<é> & 名", "author=Zoë"])
        save(f"{shown}-grey", scan[..., 1], pdf_image=shown)
    save("toned", scan, tone="colour", quality=60, page_order="rtl")
    for name in ("scan.jpg", "scan.tif", "tiled.tif"):
        save(f"original-{name}", name, pdf_image="original", method="skew=1|otsu")
    save("columns", script_page("jpn_vert")[0], lang="jpn")
    save("scroll", np.full((50, 30_000), 255, np.uint8), input_dpi=100)


def from_pdfs():
    for is_embedded, choice in ((True, "auto"), (True, "keep"), (True, "redo"), (False, "auto")):
        source = report_pdf(is_embedded)
        results = list(inkwise.binarize_pages(source, method="otsu", format="pdf", pdf_pages=choice))
        joined(
            source, results, f"{'embedded' if is_embedded else 'unembedded'}-{choice}.pdf", pdf_pages=choice
        )
    source = report_pdf()
    results = list(inkwise.binarize_pages(source, method="otsu", format="pdf"))
    results[1].save("typeset-alone.pdf")
    document.VOLUME_BYTES = 1
    joined(source, results, "in-parts.pdf")
    form = Drawn().draw("BT /F 12 Tf 9 90 Td (Name) Tj ET")
    look = form.pdf.make_stream(b"5 5 100 9 re f", Subtype=Name.Form, BBox=[0, 0, 120, 30])
    with_field(form, FT=Name.Sig, AP=Dictionary(N=look)).pdf.save("form")
    save("form", "form")


def with_comments_and_pasted_scans():
    save("comments-on-a-scan", commented().content(), method="turn=90|otsu")
    drawn = commented(is_typeset=True)
    drawn.place(drawn.image(scan_of("Hotel room twelve")[60:200]), "144 0 0 33.6 0 70")
    for kind in ("Underline", "Squiggly", "Caret", "Circle", "FileAttachment"):
        annotated(drawn, kind, [20, 10, 60, 25], C=[0, 0, 1], CA=0.5, Contents="é")
    annotated(drawn, "Line", [20, 10, 60, 25], L=[22, 12, 58, 22], LE=[Name.OpenArrow, Name("/None")])
    drawn.pdf.Root.Lang = "de-CH"
    with drawn.pdf.open_metadata() as metadata:
        metadata.update({"dc:rights": "© Zoë", "dc:language": {"de"}, "dc:publisher": {"Zoë"}})
        metadata.update(
            {"xmpRights:Marked": "true", "xmpRights:Owner": {"Zoë"}, "xmpRights:UsageTerms": "CC0"}
        )
    save("comments-and-a-pasted-scan", drawn.content())


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True)
    os.chdir(sys.argv[1])
    from_images()
    from_pdfs()
    with_comments_and_pasted_scans()
