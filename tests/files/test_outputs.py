"""Our files, as outside tools see them."""

import re
from xml.etree import ElementTree

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image

import inkwise
from inkwise.decode.reader import read_page
from inkwise.formats.atomic import atomic_file
from inkwise.formats.pdf import document as pdf
from inkwise.formats.registry import format_of
from inkwise.formats.stored import StoredPage, load_report
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.options import Options
from tests.drawn_pages import text_page
from tests.files.outside_tools import pdf_images, pdf_text, tool

GREY, TEXT = text_page(lines=3, width=601)
BITMAP = np.where(GREY > 128, 255, 0).astype(np.uint8)
HEIGHT, WIDTH = BITMAP.shape
ALTO = "{http://www.loc.gov/standards/alto/ns-v4#}"
HOSTILE = '<b>&"; \x07é 名.jpg'


def result(image=BITMAP, **changes):
    fields = {"lang": "eng", "search": "none", "recipe": "otsu", "scale": 1, "dpi": 300, "seconds": 0}
    fields |= {"score": None, "score_kind": "none", "dictionary_ratio": None, "reading": Reading()}
    return inkwise.Result(
        image, inkwise.Report(width=image.shape[1], height=image.shape[0], **fields | changes)
    )


def line(text, y=40, slope=0.0, backwards=False):
    words, x = [], 20
    for word in text.split():
        width = 14 * len(word)
        box = Box(WIDTH - x - width if backwards else x, round(y + slope * x), width, 24)
        words.append(Word(text=word, box=box, confidence=0.9))
        x += width + 5
    return Line(words=tuple(words))


def stored(folder, name, page, source=None):
    page.save(folder / f"{name}.tif")
    page.save(folder / f"{name}.json")
    return StoredPage(folder / f"{name}.tif", folder / f"{name}.json", source)


def document(path, pages, pdf_image="bilevel", title="", **options):
    with atomic_file(path) as file:
        format_of(path).write_document(file, pages, Options(pdf_image=pdf_image, **options), title)
    return path


def test_a_tiff_is_what_a_library_accepts(tmp_path):
    tags = {"Make": "Zeutschel", "Model": "OS 16000", "DateTime": "2020:01:02 03:04:05", "Artist": "Zoë"}
    result(source="é 名.jpg", scanner_tags=tags, dpi=400.5).save(tmp_path / "page.tif")
    info = tool("tiffinfo", "-D", tmp_path / "page.tif")
    expected = [
        "Bits/Sample: 1",
        "CCITT Group 4",
        "min-is-white",
        "row 0 top, col 0 lhs",
        "Software: Inkwise",
    ]
    expected += [
        "400.5, 400.5 pixels/inch",
        "DocumentName: é 名.jpg",
        *(f"{k}: {v}" for k, v in tags.items()),
    ]
    assert [text for text in expected if text not in info] == []
    assert np.array_equal(Image.open(tmp_path / "page.tif").convert("L"), BITMAP)


def test_a_png_has_one_bit_and_its_dpi(tmp_path):
    result(dpi=600).save(tmp_path / "page.PNG")
    image = Image.open(tmp_path / "page.PNG")
    assert (image.format, image.mode, round(image.info["dpi"][0])) == ("PNG", "1", 600)
    assert np.array_equal(image.convert("L"), BITMAP)


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(inkwise.OptionError, match=r"\.tif"):
        result().save(tmp_path / "page.jpg")


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "page.tif").write_bytes(b"old")
    with pytest.raises(OSError, match="full"), atomic_file(tmp_path / "page.tif") as file:
        file.write(b"half")
        raise OSError("full")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"page.tif": b"old"}


def test_a_newer_report_is_refused(tmp_path):
    result(version=99).save(tmp_path / "page.json")
    with pytest.raises(inkwise.InputError, match="newer"):
        load_report(tmp_path / "page.json")


def test_a_multipage_tiff_keeps_each_pages_pixels_and_dpi(tmp_path):
    images = [BITMAP, BITMAP.T.copy(), BITMAP[:33, :77]]
    pages = [stored(tmp_path, str(n), result(image, dpi=200 + n)) for n, image in enumerate(images)]
    info = tool("tiffinfo", "-D", document(tmp_path / "book.tif", pages))
    assert re.findall(r"Page Number: (\S+)", info) == ["0-3", "1-3", "2-3"]
    for index, image in enumerate(images):
        page = read_page(tmp_path / "book.tif", index)
        assert page.dpi == 200 + index
        assert np.array_equal(page.pixels, image)


@pytest.mark.parametrize("volume_bytes", [pdf.VOLUME_BYTES, 1], ids=["in one part", "in many parts"])
def test_a_pdf_is_archival_lossless_and_the_papers_size(tmp_path, monkeypatch, volume_bytes):
    monkeypatch.setattr(pdf, "VOLUME_BYTES", volume_bytes)
    texts = ["first page", "zweite Seite", "третья"]
    pages = [stored(tmp_path, text, result(reading=Reading(lines=(line(text),)), dpi=200)) for text in texts]
    book = document(tmp_path / "book.pdf", pages, "bilevel", HOSTILE)

    tool("qpdf", "--check", book)
    assert [page.strip() for page in pdf_text(book).split("\f")[:-1]] == texts
    assert pdf_images(book) == [(WIDTH, 1, "ccitt")] * 3
    assert set(re.findall(r"Identity-H +(\w+) +\w+ +(\w+)", tool("pdffonts", book))) == {("yes", "yes")}
    tool("pdfimages", "-png", book, tmp_path / "inside")
    assert np.array_equal(Image.open(tmp_path / "inside-002.png").convert("L"), BITMAP)
    assert np.array_equal(read_page(book, 2).pixels, BITMAP), "the text must be invisible"
    with pikepdf.open(book) as opened:
        assert opened.open_metadata().pdfa_status == "2B"
        assert opened.open_metadata()["dc:title"] == opened.docinfo.Title
        assert opened.Root.OutputIntents[0].DestOutputProfile.read_bytes()[36:40] == b"acsp"
        assert list(map(float, opened.pages[2].MediaBox)) == pytest.approx(
            [0, 0, WIDTH * 0.36, HEIGHT * 0.36]
        )
    assert book.read_bytes() == document(tmp_path / "again.pdf", pages, "bilevel", HOSTILE).read_bytes()


def test_a_scroll_longer_than_a_pdf_page_may_be(tmp_path):
    result(np.full((50, 40000), 255, np.uint8), dpi=100).save(tmp_path / "scroll.pdf")
    with pikepdf.open(tmp_path / "scroll.pdf") as opened:
        page = opened.pages[0]
        assert page.MediaBox[2] <= 14400
        assert page.MediaBox[2] * page.UserUnit == 400 * 72


@pytest.mark.parametrize(
    ("text", "backwards"),
    [
        ("A b (c) \\d <e> größer", False),
        ("Привет мир και κόσμε", False),
        ("日本語 𠮷野家", False),
        ("नमस्ते दुनिया", False),
        ("שלום עולם גדול", True),
        ("مرحبا بالعالم", True),
    ],
)
def test_any_script_comes_out_of_a_pdf_with_its_spaces(tmp_path, text, backwards):
    result(reading=Reading(lines=(line(text, backwards=backwards),))).save(tmp_path / "page.pdf")
    assert pdf_text(tmp_path / "page.pdf").strip() == text
    assert pypdfium2.PdfDocument(tmp_path / "page.pdf")[0].get_textpage().get_text_range().strip() == text


def test_a_box_that_runs_over_the_next_word_does_not_join_them(tmp_path):
    first, second, third = line("alpha beta gamma").words
    first = first.model_copy(update={"box": Box.between(*first.box[:2], second.box.x + 4, first.box.bottom)})
    result(reading=Reading(lines=(Line(words=(first, second, third)),))).save(tmp_path / "page.pdf")
    assert pdf_text(tmp_path / "page.pdf").strip() == "alpha beta gamma"


@pytest.mark.parametrize("slope", [0.02, 0.05, -0.07])
def test_a_skewed_page_keeps_its_lines_in_order(tmp_path, slope):
    texts = ["one two three four five six seven eight", "red green blue black white grey brown tan"]
    lines = tuple(line(text, 80 + 34 * row, slope) for row, text in enumerate(texts))
    result(reading=Reading(lines=lines)).save(tmp_path / "page.pdf")
    assert pdf_text(tmp_path / "page.pdf").split() == " ".join(texts).split()


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_the_hidden_words_lie_on_the_printed_ones(tmp_path, turn):
    reading, image = Reading(lines=(line("alpha beta gamma"),), turn=turn), BITMAP
    for _ in range(turn // 90):
        width, image = image.shape[1], np.rot90(image)
        reading = reading.mapped(lambda box, width=width: Box(box.y, width - box.right, box.h, box.w))
    result(image, reading=reading, dpi=72).save(tmp_path / "page.pdf")
    assert pdf_text(tmp_path / "page.pdf").strip() == "alpha beta gamma"
    found = ElementTree.fromstring(tool("pdftotext", "-bbox", tmp_path / "page.pdf", "-")).iterfind(
        ".//{*}word"
    )
    places = {word.text: [float(edge) for edge in word.attrib.values()] for word in found}
    for word in reading.words:
        assert places[word.text] == pytest.approx([*word.box[:2], word.box.right, word.box.bottom], abs=1)


def test_a_pdf_can_show_the_scan_itself(tmp_path):
    colour = np.dstack([GREY, GREY // 2, GREY])
    Image.fromarray(colour).save(tmp_path / "scan.png")
    Image.fromarray(colour).save(tmp_path / "scan.jpg")
    pages = [
        stored(tmp_path, "plain", result(), tmp_path / "scan.png"),
        stored(tmp_path, "photo", result(flags=("has_picture",)), tmp_path / "scan.jpg"),
        stored(tmp_path, "turned", result(BITMAP.T.copy(), recipe="turn=90|otsu"), tmp_path / "scan.jpg"),
    ]
    auto = document(tmp_path / "auto.pdf", pages, "auto")
    assert pdf_images(auto) == [(WIDTH, 1, "ccitt"), (WIDTH, 8, "jpeg"), (HEIGHT, 1, "ccitt")]
    assert (tmp_path / "scan.jpg").read_bytes() in auto.read_bytes()

    original = document(tmp_path / "original.pdf", pages, "original")
    tool("qpdf", "--check", original)
    tool("pdfimages", "-png", original, tmp_path / "inside")
    assert np.array_equal(Image.open(tmp_path / "inside-000.png"), colour)
    assert original.read_bytes().count((tmp_path / "scan.jpg").read_bytes()) == 2
    assert np.array_equal(read_page(original, 2).pixels, np.rot90(Image.open(tmp_path / "scan.jpg"), -1))


def test_markup_holds_any_text_and_no_box_outside_the_image(tmp_path):
    outside = Word(text=HOSTILE, box=Box(WIDTH - 10, -5, 50, 30), confidence=0.5)
    reading = Reading(lines=(line("a b"), Line(words=(outside,), paragraph=1)), turn=90)
    for suffix in ("hocr", "xml"):
        result(reading=reading, pictures=(Box(1, 2, 3, 4),)).save(tmp_path / f'<i>";.{suffix}')
    expected = ["a", "b", HOSTILE.replace("\x07", "\ufffd")]

    hocr = ElementTree.parse(tmp_path / '<i>";.hocr')
    words = hocr.findall(".//*[@class='ocrx_word']")
    assert [word.text for word in words] == expected
    assert words[2].get("title") == f"bbox {WIDTH - 10} 0 {WIDTH} 25; x_wconf 50"
    assert hocr.find(".//*[@class='ocr_line']").get("title").endswith("textangle 90")
    assert len(hocr.find(".//*[@class='ocr_page']").get("title").split(";")) == 4

    alto = ElementTree.parse(tmp_path / '<i>";.xml')
    strings = alto.findall(f".//{ALTO}String")
    assert [string.get("CONTENT") for string in strings] == expected
    assert [strings[2].get(name) for name in ("VPOS", "WIDTH", "HEIGHT")] == ["0", "10", "25"]
    assert [len(alto.findall(f".//{ALTO}{tag}")) for tag in ("TextBlock", "SP", "Illustration")] == [2, 1, 1]


def test_the_boxes_fit_the_ink_of_an_enlarged_page(tmp_path):
    page = inkwise.binarize(GREY, method="otsu", scale=2)
    page.save(tmp_path / "page.xml")
    assert page.text.split() == TEXT.split()
    uncovered = page.image.copy()
    for string in ElementTree.parse(tmp_path / "page.xml").iter(f"{ALTO}String"):
        box = Box(*(int(string.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT")))
        assert (page.image[box.slices] == 0).mean() > 0.1
        uncovered[box.grown(2, 2).slices] = 255
    assert (uncovered == 0).sum() < 0.01 * (page.image == 0).sum()
