"""Scans and PDFs of the kinds that make different PDFs."""

import io
from tempfile import NamedTemporaryFile

import cv2
import numpy as np
import pikepdf
from fontTools.ttLib import TTFont
from fpdf import FPDF
from PIL import Image, ImageFont

from tests.drawn_pages import text_page

CODES = "Voucher l1I0O-5S8B for Zoe"
STAMP, PHOTOGRAPH = np.s_[250:390, 60:200], np.s_[420:780, 100:600]


def letter(has_stamp=False, has_photograph=False):
    """Typed on yellowed paper, with a foxed spot and the colour fringes of a scanner."""
    grey = np.pad(text_page(lines=3, width=700)[0], ((0, 580), (0, 0)), constant_values=232)
    fringed = np.dstack([np.roll(grey, 1, axis=1), grey, np.roll(grey, -1, axis=1)])
    pixels = (fringed * (1, 0.95, 0.82)).astype(np.uint8)
    cv2.circle(pixels, (500, 300), 30, (205, 175, 125), -1)
    if has_stamp:
        cv2.circle(pixels, (130, 320), 60, (190, 50, 70), 7)
    if has_photograph:
        tones = np.random.default_rng(1).uniform(20, 200, (9, 12, 3)).astype(np.float32)
        pixels[PHOTOGRAPH] = cv2.resize(tones, (500, 360), interpolation=cv2.INTER_CUBIC).clip(0, 255)
    return pixels


def with_embedded_font(drawn):
    """As the font /F of that page."""
    program, name = ImageFont.load_default(12).font_bytes, pikepdf.Name.Own
    font = TTFont(io.BytesIO(program))
    glyphs, em = font.getBestCmap(), font["head"].unitsPerEm
    widths = [round(font["hmtx"][glyphs[code]][0] * 1000 / em) for code in range(32, 127)]
    sizes = {"FontBBox": [-200, -300, 1200, 1000], "Ascent": 800, "Descent": -200, "CapHeight": 700}
    descriptor = pikepdf.Dictionary(
        Type=pikepdf.Name.FontDescriptor, FontName=name, Flags=32, ItalicAngle=0, StemV=80, **sizes
    )
    descriptor.FontFile2 = drawn.pdf.make_stream(program, Length1=len(program))
    drawn.page.Resources.Font.F = pikepdf.Dictionary(
        Type=pikepdf.Name.Font,
        Subtype=pikepdf.Name.TrueType,
        BaseFont=name,
        Encoding=pikepdf.Name.WinAnsiEncoding,
        FirstChar=32,
        LastChar=126,
        Widths=widths,
        FontDescriptor=drawn.pdf.make_indirect(descriptor),
    )
    return drawn


def report_pdf(is_embedded=True):
    """A scan, a typeset page and a scan that lies sideways, with all that a PDF has besides its pages."""
    pdf, scan = FPDF(unit="pt", format=(216, 108)), Image.fromarray(text_page(lines=2, width=600)[0][:300])
    pdf.set_margin(0)
    pdf.set_title("Contract <4711> & more")
    pdf.set_author("Zoë Quenby")
    pdf.set_keywords("invoice")
    if is_embedded:
        with NamedTemporaryFile(suffix=".ttf") as font:
            font.write(ImageFont.load_default(12).font_bytes)
            font.flush()
            pdf.add_font("Own", fname=font.name)
    pdf.set_font("Own" if is_embedded else "Helvetica", size=12)
    for section, level in (("Receipt", 0), ("Terms", 1), ("Annex", 0)):
        pdf.add_page()
        pdf.start_section(section, level)
        if section == "Terms":
            pdf.text(20, 40, CODES)
            pdf.link(20, 28, 60, 16, pdf.add_link(page=1, y=54))
        else:
            pdf.image(scan, 0, 0, 216, 108)
            pdf.link(18, 18, 54, 18, "https://example.com/pay?a=(1)")
    with pikepdf.open(io.BytesIO(pdf.output())) as opened:
        opened.pages[2].Rotate = 90
        labels = [0, {"/S": pikepdf.Name.r}, 2, {"/S": pikepdf.Name.D, "/P": "A-", "/St": 5}]
        opened.Root.PageLabels = pikepdf.Dictionary(Nums=labels)
        opened.save(file := io.BytesIO())
    return file.getvalue()
