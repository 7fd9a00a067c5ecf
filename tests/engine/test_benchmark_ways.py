"""A comparison means something only if each way does what its name says."""

from functools import cache

import numpy as np
import pytest

from benchmarks.corpus import load_corpus
from benchmarks.damage import DAMAGE
from benchmarks.damaged_corpus import draw_corpus
from benchmarks.ways import WAYS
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


def test_the_drawn_damage_is_a_corpus_with_other_words_on_each_page(tmp_path):
    draw_corpus(tmp_path, pages=1, seed=1000)
    samples = load_corpus(tmp_path)
    assert {sample.set_name for sample in samples} == set(DAMAGE) - {"clean"}
    assert len({sample.truth for sample in samples}) == len(samples)
    assert {(sample.lang, sample.is_trained_on) for sample in samples} == {("eng", False)}
