"""A document's pages have the right size, and its summary names what a PDF lost."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from tests.cli.harness import manifest
from tests.drawn_pages import text_page
from tests.engine.test_resolution import book
from tests.files.test_pdf_layers import on_paper


def reports(folder):
    return [json.loads(Path(folder, page["report"]).read_text()) for page in manifest(Path(folder))["pages"]]


def test_scans_of_one_size_get_one_guess_and_so_does_one_that_comes_later(inkwise, pool):
    Path("in").mkdir()
    for number, page in enumerate(book()):
        page.save(f"in/{number}.png")
    inkwise("binarize in -o out --method otsu")
    book()[0].save("in/9.png")
    inkwise("binarize in -o out --method otsu")
    assert [report["dpi"] for report in reports("out")] == [100] * 5


def test_the_summary_names_what_a_pdf_lost_on_every_run(inkwise, pool):
    drawn = on_paper()
    drawn.pdf.attachments["invoice.xml"] = b"<invoice/>"
    Path("in.pdf").write_bytes(drawn.content())
    for _ in range(2):
        ran = inkwise("binarize in.pdf -o out/ --method otsu --format pdf")
        assert "in.pdf: left out of the source: attachments" in ran.out


@pytest.mark.parametrize("crop", ["page", "none"])
def test_uniform_gives_a_books_pages_one_size_and_leaves_a_fold_out_its_own(inkwise, pool, crop):
    Path("in").mkdir()
    text = text_page(lines=2, width=460)[0]
    for number, (width, height) in enumerate([(500, 640), (540, 620), (560, 700), (1000, 700)]):
        sheet = np.pad(text, ((40, height - 40 - len(text)), (20, width - 480)), constant_values=232)
        Image.fromarray(np.pad(sheet, 40, constant_values=25)).save(f"in/{number}.png")
    assert inkwise(f"binarize in -o out --uniform --crop {crop} --effort fast --scale 1 -j 1").status == 0
    *pages, fold_out = (np.asarray(Image.open(f"out/{number}.tif")) for number in range(4))
    assert len({(report["width"], report["height"], report["dpi"]) for report in reports("out")[:3]}) == 1
    assert pages[0].shape[1] < 0.7 * fold_out.shape[1]
    assert all(page[-350:].all() and not page[:350].all() for page in pages)  # the text, and none of the bed
