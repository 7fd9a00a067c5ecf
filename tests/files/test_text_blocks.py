"""Blocks and their order in Markdown, ALTO, hOCR and the PDF's text layer."""

import random
import re

import numpy as np
import pypdfium2
import pytest
from markdown_it import MarkdownIt

from inkwise.analysis.order import in_reading_order
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading
from tests.files.outside_tools import pdf_text
from tests.files.test_markup import written
from tests.files.test_outputs import document, result, stored
from tests.set_lines import (
    BRIDGE,
    FERRY,
    HERRING,
    PITCH,
    STATEMENT,
    line,
    moved,
    news,
    sideways,
    table,
    warped,
)

PAPER = np.full((1200, 1200), 255, np.uint8)
PAGE = [*news(), *table(STATEMENT, 600)]
MARKDOWN = f"""12 · THE VALLEY POST

---

# News from the valley and coast

{BRIDGE}

{FERRY}

{HERRING}

| Date | Details | Amount | Balance |
| --- | --- | --- | --- |
| 03 May | Grocer on the quay | -64.27 | 54.13 |
| 05 May | Monthly rent | -710.00 | -655.87 |
| 09 May | Wages |  | 764.13 |
| 11 May | Bank charge | -1.10 | 763.03 |
"""


def page(lines):
    return result(PAPER, reading=in_reading_order(lines), dpi=72)


def paragraphs(*blocks):
    """Each is a kind and its lines."""
    rows = [(number, kind, text) for number, (kind, *texts) in enumerate(blocks) for text in texts]
    lines = (
        Line(words=line(text, 100, PITCH * at).words, paragraph=number, kind=kind)
        for at, (number, kind, text) in enumerate(rows)
    )
    return result(PAPER, reading=Reading(lines=tuple(lines)))


@pytest.fixture
def markdown(tmp_path):
    def saved(finished):
        finished.save(tmp_path / "page.md")
        return (tmp_path / "page.md").read_text()

    return saved


def test_markdown_has_the_page_s_blocks(markdown):
    assert markdown(page(PAGE)) == MARKDOWN
    assert markdown(page([])) == ""


def test_a_report_without_blocks_gives_the_same_markdown_even_turned(markdown):
    assert markdown(result(PAPER, reading=Reading(lines=tuple(PAGE)))) == MARKDOWN
    turned = moved(PAGE, lambda box: Box(box.y, 1200 - box.right, box.h, box.w))
    assert markdown(result(PAPER, reading=Reading(lines=tuple(turned), turn=90))) == MARKDOWN


def test_hyphens_are_joined_also_from_column_to_column_and_verse_keeps_its_lines(markdown):
    finished = paragraphs(
        (
            "text",
            "The com-",
            "mittee is well-",
            "known for pre-",
            "and post-war works of 1914-",
            "1918 in Nord⸗",
            "Holland, and over-",
        ),
        ("note", "Of dykes"),
        ("text", "sees them."),
        ("text", "The river rose,", "The bridge is gone,", "The farmer goes", "The long way on."),
    )
    assert markdown(finished) == (
        "The committee is well-known for pre- and post-war works of 1914-1918 in Nord-Holland, "
        "and oversees them.\n\n> Of dykes\n\n"
        "The river rose,  \nThe bridge is gone,  \nThe farmer goes  \nThe long way on.\n"
    )


def test_a_wrapped_cell_stays_one_cell(markdown):
    rows = [["Item", "Price"], ["Repairs to the bridge at\nthe mill", "90.00"], ["Salt", "1.10"]]
    assert "| Repairs to the bridge at the mill | 90.00 |\n| Salt | 1.10 |" in markdown(
        page(table(rows, 99, (99, 500)))
    )


@pytest.mark.parametrize("kind", ["text", "heading", "table", "note", "caption", "running_head"])
def test_users_text_stays_text(markdown, kind):
    signs = "# ## > - + * _a_ **b** ` ``` ~~~ | \\ [a](b) ![c](d) [e]: <b> <!-- &amp; &#35; "
    signs = (signs + "1. 2) === --- :-: <http://a.b> x").split()
    chance, viewer = random.Random(0), MarkdownIt().enable(["table", "strikethrough"])
    for text in [*signs, *(" ".join(chance.choices(signs, k=4)) for _ in range(10))]:
        tokens = viewer.parse(markdown(paragraphs((kind, text))))
        inline = [child for token in tokens for child in token.children or ()]
        assert {child.type for child in inline} == {"text"}, text
        assert "".join(child.content for child in inline) == text


def test_a_list_keeps_the_page_s_numbers(markdown):
    items = paragraphs(*(("item", text) for text in ("3. Salt", "4. Tar", "7. Rope", "• Nets")))
    assert markdown(items) == "3. Salt\n\n4. Tar\n\n7\\. Rope\n\n- Nets\n"


def test_a_document_mends_a_word_that_is_broken_over_two_pages(tmp_path):
    first = paragraphs(("text", "They asked the com-"), ("page_number", "1"))
    second = paragraphs(("page_number", "2"), ("text", "mittee for a price."))
    pages = [stored(tmp_path, "a", first), stored(tmp_path, "b", second)]
    assert document(tmp_path / "book.md", pages).read_text().split("\n\n") == [
        *("<!-- page 1 -->", "They asked the committee", "---", "1"),
        *("<!-- page 2 -->", "2", "---", "for a price.\n"),
    ]


def test_only_the_formats_for_scholars_keep_the_long_s(tmp_path):
    finished = paragraphs(("text", "ſome maſons"))
    for suffix in ("txt", "md", "pdf", "json", "xml", "hocr"):
        finished.save(tmp_path / f"page.{suffix}")
    searched = [
        (tmp_path / "page.txt").read_text(),
        (tmp_path / "page.md").read_text(),
        pdf_text(tmp_path / "page.pdf"),
    ]
    assert {text.strip() for text in searched} == {"some masons"}
    assert all("maſons" in (tmp_path / f"page.{suffix}").read_text() for suffix in ("json", "xml", "hocr"))


def test_alto_and_hocr_have_the_same_blocks(tmp_path):
    hocr, alto = written(page(PAGE), tmp_path)
    kinds = ["page_number", "running_head", "heading", None, None, None, "table"]
    assert [block.get("TAGREFS") for block in alto.iterfind(".//{*}TextBlock")] == kinds
    assert {tag.get("ID") for tag in alto.iterfind(".//{*}StructureTag")} == set(kinds) - {None}
    assert len(alto.findall(".//{*}ComposedBlock[@TYPE='table']//{*}TextLine")) == len(STATEMENT)
    assert [area.get("class") for area in hocr.find(".//*[@class='ocr_page']")] == [
        *("ocr_pageno", "ocr_header"),
        *["ocr_carea"] * 4,
        "ocr_table",
    ]
    assert "".join(hocr.find(".//*[@role='heading']").itertext()).split()[:2] == ["News", "from"]


@pytest.mark.parametrize(("gutter", "degrees"), [(30, 0), (6, 0), (30, 2), (30, -4), (30, 7)])
def test_a_pdf_has_the_text_s_order_and_each_word_on_its_print(tmp_path, gutter, degrees):
    heads = [sideways("Paid out", 520, 720), sideways("Left over", 660, 720)]
    finished = page(warped([*news(gutter), *heads, *table(STATEMENT[1:], 740)], degrees))
    finished.save(tmp_path / "page.pdf")
    assert pdf_text(tmp_path / "page.pdf").split() == finished.text.split()
    layer = pypdfium2.PdfDocument(tmp_path / "page.pdf")[0].get_textpage()
    assert layer.get_text_range().split() == finished.text.split()
    found = re.finditer(r"\S+", layer.get_text_range())
    for match, word in zip(found, finished.report.reading.words, strict=True):
        if word.text not in ("Paid", "out", "Left", "over"):
            left, bottom, right, top = np.mean([layer.get_charbox(at) for at in range(*match.span())], axis=0)
            middle = ((left + right) / 2, 1200 - (bottom + top) / 2)
            assert middle == pytest.approx(
                (word.box.x + word.box.w / 2, word.box.y + word.box.h / 2), abs=word.box.h / 3
            )
