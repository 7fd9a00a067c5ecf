"""A document's pages have the right size, and its summary names what a PDF lost."""

import json
from pathlib import Path

from tests.cli.harness import manifest
from tests.engine.test_resolution import book
from tests.files.test_pdf_layers import on_paper


def reports(folder):
    return [json.loads(Path(folder, page["report"]).read_text()) for page in manifest(Path(folder))["pages"]]


def test_scans_of_one_size_get_one_guess_and_so_does_one_that_comes_later(inkwise):
    Path("in").mkdir()
    for number, page in enumerate(book()):
        page.save(f"in/{number}.png")
    inkwise("binarize in -o out --method otsu")
    book()[0].save("in/9.png")
    inkwise("binarize in -o out --method otsu")
    assert [report["dpi"] for report in reports("out")] == [100] * 5


def test_the_summary_names_what_a_pdf_lost_on_every_run(inkwise):
    drawn = on_paper()
    drawn.pdf.attachments["invoice.xml"] = b"<invoice/>"
    Path("in.pdf").write_bytes(drawn.content())
    for _ in range(2):
        ran = inkwise("binarize in.pdf -o out/ --method otsu --format pdf")
        assert "in.pdf: left out of the source: attachments" in ran.out
