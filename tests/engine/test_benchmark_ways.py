"""A comparison means something only if each way does what its name says."""

import json
from functools import cache

import numpy as np
import pytest
from PIL import Image

from benchmarks import spoilt_pages
from benchmarks.corpus import Sample, load_corpus
from benchmarks.damage import DAMAGE
from benchmarks.damaged_corpus import draw_corpus
from benchmarks.ways import WAYS
from benchmarks.word_accuracy import word_f1
from inkwise.model.page import Page
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import text_page


@cache
def report(way):
    grey = text_page(lines=2, size=16, width=420)[0]
    # With a word defaced the search doubts the page, and so goes through its later steps.
    grey[:, 100:160] = grey[:, 100:160][:, ::-1]
    return WAYS[way](Page(np.ascontiguousarray(grey)), "eng").report


def tried(way, stage="lines"):
    return [parse_plan(trial.recipe).base for trial in report(way).trials if trial.stage == stage]


SIGNS = {
    "fast": lambda: not tried("fast", "page"),
    "standard": lambda: tried("standard", "page") and report("standard").scale > 1,
    "best": lambda: len(tried("best")) > len(tried("standard")),
    "standard-text": lambda: report("standard-text").recipe == report("standard").recipe,
    "scale-1": lambda: report("scale-1").scale == 1,
    "otsu": lambda: report("otsu").recipe == "otsu",
    "sauvola": lambda: report("sauvola").recipe == "sauvola:w=41,k=0.3",
    "isauvola": lambda: report("isauvola").recipe == "isauvola:w=75,k=0.2",
    "bookpipeline": lambda: report("bookpipeline").recipe.startswith("sauvola:w=7,"),
    "paper": lambda: len(tried("paper")) == 83,
    "learned": lambda: parse_plan(report("learned").recipe).base.method.name == "learned",
    "fast-text": lambda: report("fast-text").reading and report("fast-text").recipe == report("fast").recipe,
    "tesseract-alone": lambda: (
        ["ppocr" in report(way).engines for way in ("tesseract-alone", "standard")] == [False, True]
    ),
}
ON_OTHER_PAGES = {"no-mending"}  # another test has pages that need this stage


@pytest.mark.parametrize("way", sorted(set(WAYS) - ON_OTHER_PAGES))
def test_a_way_shows_its_sign(way):
    assert SIGNS[way]()


def test_the_measures_tell_a_wrong_order_a_lost_line_and_a_blot(tmp_path, monkeypatch):
    assert word_f1("two one", "One, two") == 100 and word_f1("two one", "One, two", in_order=True) == 50
    assert word_f1("港を出た", "港を 出る", by_letters=True) == pytest.approx(200 / 3)
    monkeypatch.setattr("benchmarks.stock_tesseract.CACHE", tmp_path)
    grey = np.pad(text_page(lines=2, width=700)[0], ((0, 100), (0, 0)), constant_values=232)
    Image.fromarray(grey).save(tmp_path / "page.png")
    sample, name = (
        Sample(tmp_path / "page.png", "eng", False, False, False),
        tmp_path / tmp_path.name / "page",
    )
    name.parent.mkdir()

    def damage(bitmap, *lost):
        Image.fromarray(bitmap).save(name.with_suffix(".tif"))
        name.with_suffix(".json").write_text(json.dumps({"lost": lost}))
        return spoilt_pages.measure(tmp_path, sample)

    whole = grey > 128
    wiped, blotted = whole.copy(), whole.copy()
    wiped[:85], blotted[-80:-20, 100:160] = True, False
    assert damage(whole) == (0, 0, 0)
    assert (damage(wiped), damage(wiped, (40, 45, 200, 30))) == ((1, 1, 0), (1, 0, 0))
    assert damage(blotted).spoils


def test_the_drawn_damage_is_a_corpus_with_other_words_on_each_page(tmp_path):
    draw_corpus(tmp_path, pages=1, seed=1000)
    samples = load_corpus(tmp_path)
    assert {sample.set_name for sample in samples} == set(DAMAGE) - {"clean"}
    assert len({sample.truth for sample in samples}) == len(samples)
    assert {(sample.lang, sample.is_trained_on) for sample in samples} == {("eng", False)}
