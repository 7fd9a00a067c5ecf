"""A comparison means something only if each way does what its name says."""

from functools import cache

import numpy as np
import pytest

from benchmarks.corpus import load_corpus
from benchmarks.damage import DAMAGE, damaged_page
from benchmarks.damaged_corpus import draw_corpus
from benchmarks.ways import WAYS
from inkwise.model.page import Page
from inkwise.ocr.engines import open_engine
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import text_page


@cache
def report(way):
    grey = text_page(lines=2, size=16, width=420)[0]
    # With a word defaced the search doubts the page, and so goes through its later steps.
    grey[:, 100:160] = grey[:, 100:160][:, ::-1]
    return WAYS[way](Page(np.ascontiguousarray(grey)), "eng", open_engine).report


def tried(way, stage="lines"):
    return [parse_plan(trial.recipe).base for trial in report(way).trials if trial.stage == stage]


def racers(way):
    trials = WAYS[way](
        Page(damaged_page("hatching", lines=2, width=500)[0]), "eng", open_engine
    ).report.trials
    return sum(trial.stage == "lines" for trial in trials)


def methods(way):
    return {recipe.method.name for recipe in tried(way)}


SIGNS = {
    "fast": lambda: not tried("fast", "page"),
    "standard": lambda: tried("standard", "page") and report("standard").scale > 1,
    "best": lambda: len(tried("best", "page")) > len(tried("standard", "page")),
    "standard-text": lambda: report("standard-text").recipe == report("standard").recipe,
    "scale-1": lambda: report("scale-1").scale == 1,
    "otsu": lambda: report("otsu").recipe == "otsu",
    "sauvola": lambda: report("sauvola").recipe == "sauvola:w=41,k=0.3",
    "isauvola": lambda: report("isauvola").recipe == "isauvola:w=75,k=0.2",
    "bookpipeline": lambda: report("bookpipeline").recipe.startswith("sauvola:w=7,"),
    "paper": lambda: len(tried("paper")) == 83,
    "no-fitted-candidates": lambda: (
        methods("no-fitted-candidates") <= {"sauvola", "otsu"} != methods("standard")
    ),
    "no-network": lambda: ["learned" in methods(way) for way in ("no-network", "standard")] == [False, True],
    "learned": lambda: parse_plan(report("learned").recipe).base.method.name == "learned",
    "no-accuracy-score": lambda: report("no-accuracy-score").score != report("standard").score,
    "no-witness": lambda: (
        ["ppocr" in report(way).engines for way in ("no-witness", "standard")] == [False, True]
    ),
    "no-race": lambda: racers("no-race") == 1 < racers("standard"),
}
ON_OTHER_PAGES = {"no-mending", "no-zones"}  # other tests have pages that need these stages


@pytest.mark.parametrize("way", sorted(set(WAYS) - ON_OTHER_PAGES))
def test_a_way_shows_its_sign(way):
    assert SIGNS[way]()


def test_the_drawn_damage_is_a_corpus_with_other_words_on_each_page(tmp_path):
    draw_corpus(tmp_path, pages=1, seed=1000)
    samples = load_corpus(tmp_path)
    assert {sample.set_name for sample in samples} == set(DAMAGE) - {"clean"}
    assert len({sample.truth for sample in samples}) == len(samples)
    assert {(sample.lang, sample.is_trained_on) for sample in samples} == {("eng", False)}
