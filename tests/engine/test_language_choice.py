"""`lang="auto"`, and the flag `wrong_language`."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.page import Page
from inkwise.search.uniform import choose_language
from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.cli import main
from inkwise_workers.queue.page_task import binarize_stored_page
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import InputFile, Inputs, JobRecord
from tests.script_pages import script_page

ROWS = {
    "fra": (
        "Nous avons toujours voulu garder",
        "les vieux registres de notre paroisse",
        "dans une salle assez froide",
    ),
    "deu": ("Wir haben die alten Urkunden", "unserer Gemeinde immer in einem", "trockenen Zimmer aufbewahrt"),
    "none": ("", "1914 1918", ""),
}
AUTO = inkwise.Options(lang="auto")


def typed(lang):
    image = Image.new("L", (640, 240), 235)
    ImageDraw.Draw(image).text(
        (40, 40), "\n".join(ROWS[lang]), fill=20, font=ImageFont.load_default(30), spacing=20
    )
    return image


def book():
    """German, but for a first page with no words."""
    typed("none").save(file := io.BytesIO(), "TIFF", save_all=True, append_images=[typed("deu")])
    return file.getvalue()


@pytest.mark.parametrize(("lang", "turns"), [("fra", 0), ("deu", 2)])
def test_the_language_is_found_either_way_up(lang, turns):
    assert choose_language([Page(np.ascontiguousarray(np.rot90(typed(lang), turns)))], AUTO) == lang


def test_another_script_is_found_and_a_blank_page_tells_nothing():
    assert choose_language([Page(script_page("tha")[0])], AUTO) == "tha"
    assert choose_language([Page(np.full((99, 99), 235, np.uint8))], AUTO) is None
    with pytest.raises(inkwise.OptionError, match="joined"):
        inkwise.Options.parse(lang="auto+eng")


def test_a_plainly_wrong_language_is_flagged_and_the_likely_one_named():
    wrong, right = (
        inkwise.binarize(typed("fra"), lang=lang, effort="fast").report for lang in ("eng", "auto")
    )
    assert ("wrong_language" in wrong.flags, wrong.likely_lang) == (True, "fra")
    assert ("wrong_language" in right.flags, right.likely_lang, right.lang) == (False, None, "fra")


def test_a_page_with_no_words_takes_the_language_of_its_file():
    assert [page.report.lang for page in inkwise.binarize_pages(book(), AUTO, method="otsu")] == ["deu"] * 2


def test_each_page_of_a_mixed_file_gets_its_own():
    typed("deu").save(file := io.BytesIO(), "TIFF", save_all=True, append_images=[typed("fra"), typed("deu")])
    pages = inkwise.binarize_pages(file.getvalue(), AUTO, method="otsu")
    assert [page.report.lang for page in pages] == ["deu", "fra", "deu"]


def test_a_batchs_document_has_a_usual_language(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book.tif").write_bytes(book())
    typed("fra").save("letter.png")
    assert main("binarize book.tif letter.png -o out --lang auto --method otsu -j 1".split()) == 0
    assert [json.loads(path.read_text())["lang"] for path in sorted(Path("out").glob("[bl]*.json"))] == [
        "deu",
        "deu",
        "fra",
    ]
    assert FinishedBatch(Path("out")).options(0).usual_lang == "deu"


def test_so_has_a_job(tmp_path):
    store = JobStore(tmp_path)
    with store.owned():
        draft = store.new_draft()
        draft.input_path(0).write_bytes(book())
        inputs = Inputs(options={"lang": "auto", "method": "otsu"}, files=(InputFile(name="a.tif", pages=2),))
        page = JobPage(store.accept(draft, JobRecord(owner="", name="a.tif", pages_total=2), inputs), 1)
        binarize_stored_page(page)
        assert page.result().report.lang == JobPage(page.job, 2).options.usual_lang == "deu"
