"""A PDF that goes in keeps what it had."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from pikepdf import pdfa

import inkwise
from inkwise.decode.reader import read_page
from inkwise.formats.registry import FORMATS
from inkwise.formats.stored import StoredPage, parse_report
from tests.files.drawn_files import CODES, report_pdf
from tests.files.outside_tools import pdf_images, pdf_text, tool
from tests.files.test_pdf_layers import Drawn, with_field


@cache
def made(is_embedded, **options):
    source = report_pdf(is_embedded)
    return source, list(inkwise.binarize_pages(source, method="otsu", format="pdf", **options))


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def joined(source, results, name="out.pdf", notes=None, **options):
    Path("in").write_bytes(source)
    pages = []
    for result in results:
        index = result.report.scan.page - 1
        pages.append(StoredPage(Path(f"{index}.tif"), Path(f"{index}.json"), Path("in"), index))
        result.save(pages[-1].image)
        result.save(pages[-1].report)
    with Path(name).open("w+b") as file:
        lost = FORMATS["pdf"].write_document(file, pages, inkwise.Options(**options), "file name")
    if notes is not None:
        notes += lost
    tool("qpdf", "--check", name)
    return pikepdf.open(name)


def bookmarks(pdf, items=None):
    items = pdf.open_outline().root if items is None else items
    return [
        (
            item.title,
            item.destination and pikepdf.Page(item.destination[0]).index,
            *bookmarks(pdf, item.children),
        )
        for item in items
    ]


@pytest.mark.parametrize(
    ("is_embedded", "choice", "passes", "claim"),
    [
        (True, "auto", True, "2B"),
        (False, "auto", False, "2B"),
        (True, "keep", True, "2B"),
        (False, "keep", True, ""),
    ],
)
def test_a_typeset_page_keeps_its_text_and_passes_where_it_may(is_embedded, choice, passes, claim):
    source, results = made(is_embedded)
    pdf = joined(source, results, pdf_pages=choice)
    assert pdf_text("out.pdf").split("\f")[1].strip() == results[1].text.strip() == CODES
    assert len(pdf_images("out.pdf")) == 3 - passes
    assert np.array_equal(read_page(Path("out.pdf"), 1).pixels, read_page(source, 1).pixels) == passes
    assert pdf.open_metadata().pdfa_status == claim
    assert pdfa.validate_written("out.pdf", "2b").passed == bool(claim)
    joined(source, results, "again.pdf", pdf_pages=choice)
    assert Path("again.pdf").read_bytes() == Path("out.pdf").read_bytes()


def test_a_typeset_page_that_release_2_made_still_passes_with_its_text_once():
    source, results = made(True)
    stored = json.loads(results[1].report.model_dump_json(exclude={"pdf"})) | {"version": 2}
    for word in stored["reading"]["lines"][0]["words"]:
        del word["font"]
    joined(source, [replace(results[1], report=parse_report(json.dumps(stored).encode()))])
    assert (pdf_images("out.pdf"), pdf_text("out.pdf").strip()) == ([], CODES)


def test_redo_draws_and_reads_every_page():
    source, results = made(True, pdf_pages="redo")
    joined(source, results, pdf_pages="redo")
    assert [result.report.text_source for result in results] == ["voted"] * 3
    assert len(pdf_images("out.pdf")) == 3


@pytest.mark.parametrize("is_embedded", [True, False])
def test_bookmarks_links_labels_and_description_are_carried(is_embedded):
    pdf = joined(*made(is_embedded))
    assert bookmarks(pdf) == [("Receipt", 0, ("Terms", 1)), ("Annex", 2)]
    assert [page.label for page in pdf.pages] == ["i", "ii", "A-5"]
    assert [pdf.docinfo[key] for key in ("/Title", "/Author")] == ["Contract <4711> & more", "Zoë Quenby"]
    assert pdf.open_metadata()["pdf:Keywords"] == "invoice"
    [outward], [inward], [sideways] = (page.Annots for page in pdf.pages)
    assert outward.A.URI == "https://example.com/pay?a=(1)"
    assert (pikepdf.Page(inward.Dest[0]).index, float(inward.Dest[3])) == (0, pytest.approx(54, abs=1))
    assert list(map(float, outward.Rect)) == pytest.approx([18, 72, 72, 90], abs=1)
    assert list(map(float, sideways.Rect)) == pytest.approx([72, 144, 90, 198], abs=1)


def test_a_link_turns_with_its_page():
    source, _ = made(True)
    results = inkwise.binarize_pages(source, method="turn=270|scale=2|otsu")
    pdf = joined(source, list(results)[2:])
    assert list(map(float, pdf.pages[0].Annots[0].Rect)) == pytest.approx([18, 72, 72, 90], abs=1)


def test_what_leads_to_a_missing_page_is_left_out_and_a_stated_title_wins():
    source, results = made(True)
    pdf = joined(source, results[1:], meta=["title=Ours"])
    assert bookmarks(pdf) == [("Receipt", None, ("Terms", 0)), ("Annex", 1)]
    assert [page.label for page in pdf.pages] == ["ii", "A-5"]
    assert not pdf.pages[0].get("/Annots")
    assert (pdf.docinfo.Title, pdf.docinfo.Author) == ("Ours", "Zoë Quenby")


def test_the_library_passes_a_page_through_alike():
    made(True)[1][1].save("page.pdf")
    assert (pdf_images("page.pdf"), pdf_text("page.pdf").strip()) == ([], CODES)
    assert bookmarks(pikepdf.open("page.pdf")) == [("Receipt", None, ("Terms", 0))]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_pages_own_words_lie_on_their_ink(rotation):
    drawn = Drawn().draw("BT /F 12 Tf 14 TL 9 90 Td (one com-) Tj (mittee) ' ET")
    drawn.page.Parent.Rotate, drawn.page.Parent.MediaBox = rotation, [-20, 30, 144, 172]  # both inherited
    del drawn.page.MediaBox
    page = with_field(drawn, FT=pikepdf.Name.Tx, V="filled").read()
    assert page.pdf.words.text.split() == ["one", "com-", "mittee", "filled"]
    assert page.pdf.words.turn == -rotation % 360
    for word in page.pdf.words.words:
        page.pixels[word.box.grown(4, 4).slices] = 255
    assert page.pixels.min() > 128


def test_a_split_page_is_drawn_and_each_part_has_its_own_words_and_links():
    drawn = Drawn().draw("BT /F 12 Tf 12 90 Td (left) Tj 84 0 Td (right) Tj ET")
    action = pikepdf.Dictionary(S=pikepdf.Name.URI, URI="https://example.com")
    drawn.page.Annots = [pikepdf.Dictionary(Subtype=pikepdf.Name.Link, Rect=[94, 88, 124, 102], A=action)]
    drawn.pdf.save("spread.pdf")
    for part in inkwise.binarize_pages("spread.pdf", method="otsu", split="always", pdf_pages="keep"):
        part.save(f"{part.report.part}.pdf")
    assert [pdf_text(f"{part}.pdf").strip() for part in "ab"] == ["left", "right"]
    with pikepdf.open("a.pdf") as left, pikepdf.open("b.pdf") as right:
        assert "/Annots" not in left.pages[0]
        from_the_right = [
            float(x - right.pages[0].MediaBox[2]) for x in list(right.pages[0].Annots[0].Rect)[::2]
        ]
        assert from_the_right == pytest.approx([94 - 144, 124 - 144], abs=1)
