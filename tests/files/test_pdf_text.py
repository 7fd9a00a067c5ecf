"""A PDF page's text is what the page shows: nothing hidden is published, and nothing legible is left out."""

import io
import random
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pikepdf
import pytest
from fpdf import FPDF
from pikepdf import Dictionary, Name, pdfa

import inkwise
from inkwise.decode.reader import read_page
from inkwise.model.errors import InputError
from inkwise.model.reading import Reading
from inkwise.reading.own_text import with_own_words
from tests.files.drawn_files import with_embedded_font
from tests.files.outside_tools import pdf_images, pdf_text, tool
from tests.files.test_pdf_from_pdf import joined
from tests.files.test_pdf_layers import FULL, Drawn, on_paper


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def said(words, x=9, y=100, size=10, state=""):
    return f"q {state} BT /F {size} Tf {x} {y} Td ({words}) Tj ET Q "


def typeset():
    """With an embedded font, so that the page may pass through."""
    drawn = with_embedded_font(Drawn())
    drawn.page.Resources.ExtGState = Dictionary(Clear=Dictionary(ca=0), Pale=Dictionary(ca=0.3))
    drawn.page.Annots = []
    return drawn


def annotated(drawn, kind, box, **entries):
    note = Dictionary(Type=Name.Annot, Subtype=Name(f"/{kind}"), Rect=box, F=4, **entries)
    drawn.page.Annots = [*drawn.page.get("/Annots", []), drawn.pdf.make_indirect(note)]
    return drawn


def quad(left, bottom, right, top):
    return [left, top, right, top, left, bottom, right, bottom]


@cache
def scan_of(*lines):
    """The pixels of a whole page at 300 dpi, on grey paper."""
    text = "".join(said(line, y=140 - 16 * row) for row, line in enumerate(lines))
    return (Drawn().draw(text).read().pixels * 0.9).astype(np.uint8)


def hide(drawn, way, word, x, y, size=10):
    text, box = said(word, x, y, size), [x - 1, y - 0.3 * size, x + 0.75 * size * len(word), y + size]
    area = f"{box[0]} {box[1]} {box[2] - box[0]} {box[3] - box[1]}"
    if way == "switched off":
        off = drawn.pdf.make_indirect(Dictionary(Type=Name.OCG, Name=word))
        layers = [*drawn.pdf.Root.get("/OCProperties", {}).get("/OCGs", ()), off]
        drawn.pdf.Root.OCProperties = Dictionary(OCGs=layers, D=Dictionary(OFF=layers))
        name = drawn.page.add_resource(off, Name.Properties, Name(f"/{word}"))
        drawn.draw(f"/OC {name} BDC {text} EMC ")
    elif way == "under an image":
        left, bottom, width, height = area.split()
        drawn.draw(text).place(drawn.flat(5, 250), f"{width} 0 0 {height} {left} {bottom}")
    elif way == "under a filled square":
        annotated(drawn.draw(text), "Square", box, IC=[1, 1, 1], C=[1, 1, 1])
    elif way == "under a black highlight":
        annotated(drawn.draw(text), "Highlight", box, C=[0, 0, 0], QuadPoints=quad(*box))
    elif way in ("in a covered form", "in a field that no viewer shows"):
        look = drawn.pdf.make_stream(text.encode(), Subtype=Name.Form, BBox=box)
        look.Resources = Dictionary(Font=drawn.page.Resources.Font)
        if way == "in a covered form":
            drawn.place(look, "1 0 0 1 0 0").draw(f"{area} re f ")
        else:
            annotated(drawn, "Widget", box, FT=Name.Tx, T=word, AP=Dictionary(N=look)).page.Annots[-1].F = 32
    else:
        drawn.draw(
            {
                "under a black box": f"{text} {area} re f ",
                "under a bar that leaves the tips": f"{text} {x - 1} {y} {box[2] - x + 1} {0.6 * size} re f ",
                "black on black": f"{area} re f {text}",
                "typed over": f"{text} q 1 g {area} re f Q {said('x' * len(word), x, y, size)}",
                "white": said(word, x, y, size, "0.99 g"),
                "invisible": said(word, x, y, size, "3 Tr"),
                "transparent": said(word, x, y, size, "/Clear gs"),
                "clipped": said(word, x, y, size, "0 0 1 1 re W n"),
                "clipped to a sliver": said(word, x, y, size, f"0 {y} 144 {0.1 * size} re W n"),
                "off the page": said(word, x + 200, y, size),
                "too small to read": said(word, x, y, 0.5),
            }[way]
        )
    return drawn


WAYS = """under a black box, under a bar that leaves the tips, black on black, typed over, white, invisible,
transparent, clipped, clipped to a sliver, switched off, off the page, too small to read, under an image,
under a filled square, under a black highlight, in a covered form, in a field that no viewer shows"""
WAYS = re.split(r",\s", WAYS)
SHOWN = [
    "{}",
    "1 0 0 rg {}",
    "/Pale gs {}",
    "1 Tr 0.3 w {}",
    "{0} {0}",
    "{} 0.5 w 0 {middle} m 144 {middle} l S",
    "0 {low} 144 16 re f 1 g {}",
    "{} 0.5 g /Pale gs BT /F 40 Tf 9 {low} Td (II) Tj ET",
]


def made(drawn, **options):
    return inkwise.binarize(drawn.content(), **{"method": "otsu", "format": "pdf"} | options)


@pytest.mark.filterwarnings("ignore::pikepdf.PageCopyWarning")
@pytest.mark.parametrize("way", WAYS)
def test_a_hidden_word_is_not_the_pages_own(way):
    facts = hide(typeset().draw(said("Public")), way, "Quillon", 9, 60).read().pdf
    assert set(facts.words.text.split()) - {"xxxxxxx"} == {"Public"}
    assert facts.has_hidden_text


@pytest.mark.parametrize("look", SHOWN)
def test_a_word_that_can_be_read_is(look):
    text = said("Quillon's, j_: 4=1", y=60)
    facts = typeset().draw(look.format(text, middle=63, low=56)).read().pdf
    assert facts.words.text.replace("II", "").split() == ["Quillon's,", "j_:", "4=1"]
    assert (facts.is_typeset, facts.has_hidden_text) == (True, False)


def test_an_underline_does_not_part_a_word_at_its_underscore():
    assert typeset().draw(said("to_do") + "9 97 40 3 re f").read().pdf.words.text == "to_do\n"


@pytest.mark.filterwarnings("ignore::pikepdf.PageCopyWarning")
@pytest.mark.parametrize("seed", range(12))
def test_text_that_the_page_does_not_show_reaches_no_file(seed):
    """Hidden words are made of letters that no shown word has. OCR sees only pixels, so it is left out."""
    chance, drawn, shown = random.Random(seed), typeset(), []
    drawn.page.Rotate = chance.choice([0, 90, 180, 270])
    for row, is_hidden in enumerate(chance.sample([True, True, True, False, False, False], 6)):
        x, y, size = chance.uniform(4, 60), 10 + 27 * row, chance.uniform(5, 12)
        word = "".join(chance.choices("kqvwzKQZ7" if is_hidden else "abcdemnoAB3", k=chance.randint(4, 8)))
        if is_hidden:
            hide(drawn, chance.choice(WAYS), word, x, y, size)
        else:
            look = chance.choice(SHOWN[:-1]).format(said(word, x, y, size), middle=y + size / 3, low=y - 4)
            drawn.draw(f"q {look} Q ")
            shown.append(word)
    result = made(drawn, format="tiff")
    report = with_own_words(result.report.model_copy(update={"reading": Reading()}))
    vars(result)["_report_with_reading"] = report
    result.save("out.pdf")
    for text in (result.text, pdf_text("out.pdf"), report.reading.text):
        assert not re.search("[kqvwzKQZ7]", text)
        assert all(word in text for word in shown)
    with pikepdf.open("out.pdf") as pdf:
        assert list(pdf.pages[0].Resources.Font.keys()) == ["/Text"]  # so the source's page is not in it


def test_only_keep_leaves_a_covered_name_in_the_pdf_and_says_so():
    drawn = hide(typeset().draw(said("Made public by")), "under a black box", "Quillon", 9, 60)
    for choice, note in (
        ("auto", "redrawn without hidden text: page 1"),
        ("keep", "hidden text is still in page 1"),
    ):
        result, notes = made(drawn, pdf_pages=choice), []
        joined(drawn.content(), [result], notes=notes, pdf_pages=choice)
        assert result.text.split() == ["Made", "public", "by"]
        assert (
            ("Quillon" in pdf_text("out.pdf")) == ("hidden_text" in result.report.flags) == (choice == "keep")
        )
        assert note in " ".join(notes)


@pytest.mark.parametrize("way", ["invisible", "transparent", "under strips"])
def test_old_ocr_gives_way_and_a_scan_with_a_notice_is_a_scan(way):
    drawn, scan = typeset(), scan_of("Minutes of the board")
    state = {"invisible": "3 Tr", "transparent": "/Clear gs"}.get(way, "")
    old = said("Mmutes of tbe boarcl", y=140, state=state)
    drawn.draw("" if state else old)
    for strip in range(4):
        drawn.place(drawn.image(scan[180 * strip :][:180]), f"144 0 0 43.2 0 {43.2 * (3 - strip)}")
    notice = "".join(
        said("Downloaded from the library for private study", y=y, size=5) for y in range(2, 22, 5)
    )
    result = made(drawn.draw((old if state else "") + notice + said("No. 7", 60, 80)))
    result.save("out.pdf")
    assert result.text.startswith("Minutes of the board\n")
    assert (result.text.count("for private study"), result.text.count("No. 7")) == (4, 1)
    assert "Minutes" in pdf_text("out.pdf") and "Mmutes" not in pdf_text("out.pdf")
    assert [codec for *_, codec in pdf_images("out.pdf")] == ["ccitt"]


def test_much_text_on_a_background_is_typeset():
    text = "".join(said("a letter on headed paper, row by row", 22, y, 5) for y in range(40, 130, 8))
    assert on_paper().draw(text).read().pdf.is_typeset


def word_boxes(path):
    """As shares of the page as it is shown."""
    page = ElementTree.fromstring(tool("pdftotext", "-bbox", path, "-")).find(".//{*}page")
    size = np.array(read_page(Path(path)).pixels.shape[1::-1]) * 72 / 300
    return {word.text: np.array([float(word.get(key)) for key in ("xMin", "yMin")]) / size for word in page}


@pytest.mark.parametrize(
    ("rotation", "options"), [(0, {"crop": "content", "deskew": True}), (90, {"method": "turn=270|otsu"})]
)
def test_a_pasted_scan_is_read_into_a_page_that_keeps_its_content_and_fits_its_alto(rotation, options):
    drawn = typeset().draw(said("Claim for costs", y=150) + said("Please pay", y=20))
    drawn.place(drawn.image(scan_of("Hotel room twelve")[60:200]), "144 0 0 33.6 0 70")
    drawn.page.Rotate = rotation
    result = made(drawn, **options)
    result.save("out.pdf")
    result.save("out.xml")
    assert result.text == "Claim for costs\n\nHotel room twelve\n\nPlease pay\n"
    assert sorted(pdf_text("out.pdf").split()) == sorted(result.text.split())
    assert pdf_images("out.pdf") == [(600, 8, "image")]
    assert pdfa.validate_written("out.pdf", "2b").passed
    alto, boxes = ElementTree.parse("out.xml").find(".//{*}Page"), word_boxes("out.pdf")
    for word in alto.findall(".//{*}String"):
        place = [
            float(word.get(at)) / float(alto.get(of)) for at, of in (("HPOS", "WIDTH"), ("VPOS", "HEIGHT"))
        ]
        assert place == pytest.approx(boxes[word.get("CONTENT")], abs=0.03)


def test_a_page_that_a_given_plan_cuts_is_drawn_so_that_its_boxes_fit():
    made(typeset().draw(said("Claim")), method="trim=0,200,400,200|otsu", pdf_pages="keep").save("out.pdf")
    assert pdf_images("out.pdf") == [(400, 1, "ccitt")]


@pytest.mark.parametrize(
    ("meanings", "when"),
    [("<61> <7a> <0044>", "pdf"), ("<61> <7a> <e000>", "pdf"), ("<65> <65> <0063>", "tiff")],
    ids=["shifted", "private", "one letter, read late"],
)
def test_a_font_with_a_wrong_unicode_map_gives_way_to_what_is_shown(meanings, when):
    drawn = typeset().draw(said("Twelve people were there"))
    fonts = drawn.page.Resources.Font
    fonts.Sound = Dictionary(dict(fonts.F))
    fonts.F.ToUnicode = drawn.pdf.make_stream(f"1 beginbfrange {meanings} endbfrange".encode())
    result = made(drawn.draw("BT /Sound 10 Tf 9 60 Td (Voucher l1I0O-5S8B) Tj ET"), format=when)
    result.save("out.pdf")
    expected = ["Twelve", "people", "were", "there", "Voucher", "l1I0O-5S8B"]
    assert result.text.split() == pdf_text("out.pdf").split() == expected


def in_a_missing_font(state=""):
    """PDFium stands in for a simple font with Latin letters alone, whatever is installed."""
    drawn, letters = typeset(), Dictionary(Differences=[1, Name.afii10017, Name.afii10018])
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Lazurski, Encoding=letters)
    drawn.page.Resources.Font.Missing = font
    return drawn.draw(f"q {state} BT /Missing 12 Tf 9 90 Td <0102> Tj ET Q ")


@pytest.mark.parametrize("options", [{}, {"format": "tiff", "pdf_pages": "keep"}, {"pdf_pages": "redo"}])
def test_a_page_whose_font_is_missing_is_refused_by_the_fonts_name(options):
    with pytest.raises(InputError, match="the font Lazurski is neither embedded nor installed"):
        made(in_a_missing_font(), **options)


def test_or_passes_through_and_is_not_blank():
    drawn, notes = in_a_missing_font(), []
    result = made(drawn, pdf_pages="keep", blank="drop")
    joined(drawn.content(), [result], notes=notes, pdf_pages="keep")
    assert "font_missing" in result.report.flags and "blank" not in result.report.flags
    assert pdf_text("out.pdf").strip() == "АБ"
    assert "Lazurski" in " ".join(notes)


@pytest.mark.parametrize("state", ["3 Tr", "/Clear gs", ""])
def test_old_ocr_needs_no_font(state):
    drawn = in_a_missing_font(state)
    assert not (drawn if state else drawn.place(drawn.flat(75, 240), FULL)).read().pdf.missing_fonts


RIGHT_TO_LEFT = [
    "مرحبا بالعالم هذا كتاب جديد",
    "السلام عليكم في عام 2024 ورحمة الله",
    "لا إله السلام بالعالم مَرْحَبًا (كتاب) 12.50، نعم.",
    "שלום עולם זה ספר חדש",
    "שלום Windows 10 עולם, (ספר) 50% חדש.",
    "He said مرحبا بالعالم to us, and שלום עולם too.",
]
FROM_CHROMIUM = Path(__file__).with_name("fixtures") / "right-to-left.pdf"


def shaped_by_fpdf():
    """Unlike Chromium, it maps a ligature to its letters in the font, and stores a bracket as it looks."""
    pdf = FPDF(format=(150, 90))
    pdf.add_page()
    pdf.add_font("Own", fname="/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
    pdf.set_font("Own", size=12)
    pdf.set_text_shaping(True)
    for line in RIGHT_TO_LEFT:
        pdf.cell(h=10, text=line, new_x="LMARGIN", new_y="NEXT")
    return bytes(pdf.output())


@pytest.mark.parametrize("turn", [0, 90])
@pytest.mark.parametrize("written", [FROM_CHROMIUM.read_bytes, shaped_by_fpdf], ids=["Chromium", "fpdf"])
def test_arabic_and_hebrew_come_as_they_were_typed(written, turn):
    with pikepdf.open(io.BytesIO(written())) as pdf:
        pdf.pages[0].Rotate = turn
        pdf.save("page.pdf")
    lines = [line.text for line in read_page(Path("page.pdf")).pdf.words.lines]
    assert [line for line in RIGHT_TO_LEFT if line not in lines] == []


def test_ocr_in_another_language_leaves_arabic_as_it_was_typed():
    text = inkwise.binarize(FROM_CHROMIUM, lang="eng", method="otsu", text="txt").text
    assert [line for line in RIGHT_TO_LEFT if line not in text.splitlines()] == []
