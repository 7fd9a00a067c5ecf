"""Each fixture folder holds a page, plans, and the pixels that a release made of them. Never edit one.

A release with new steps adds a folder, whose pixels `python -m tests.engine.test_released_plans` makes.
"""

import os
import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image

import inkwise
from inkwise.model.box import Box
from inkwise.overrides import adjusted_plan
from inkwise.render.methods.registry import METHODS
from inkwise.render.recipe import Recipe
from inkwise.render.syntax import parse_plan

FOLDERS = sorted((Path(__file__).parent / "fixtures").glob("plans-*"))
PLANS = [
    pytest.param(folder, index, plan, id=f"{folder.name}-{plan[:40]}")
    for folder in FOLDERS
    for index, plan in enumerate((folder / "plans.txt").read_text().splitlines())
]


@pytest.mark.parametrize(("folder", "index", "plan"), PLANS)
def test_a_released_plan_gives_its_pixels(folder, index, plan):
    result = inkwise.binarize(folder / "page.png", method=plan, input_dpi=300)
    with Image.open(folder / "results.tif") as results:
        results.seek(index)
        assert is_the_same(plan, stored_form(result), np.asarray(results))
    assert result.report.recipe == plan


def is_the_same(text, made, stored):
    """Exactly, but for the two differences that docs/search.md states."""
    base = parse_plan(text).base
    if base.scale != 1 and not base.exact and "AVX2" not in cv2.ipp.getIppVersion():
        tones = [cv2.blur(image.astype(np.float32), (9, 9)) for image in (made, stored)]
        return np.corrcoef(*(image.ravel() for image in tones))[0, 1] > 0.99
    if "learned" in text and made.dtype == bool:
        return np.count_nonzero(made != stored) <= np.count_nonzero(~stored) / 1000
    return np.array_equal(made, stored)


@pytest.mark.parametrize(
    "settings",
    [
        {"OPENCV_IPP": "sse42"},
        {"OPENCV_IPP": "disabled", "OPENCV_CPU_DISABLE": "AVX512-SKX,AVX2,FMA3,AVX,FP16"},
    ],
    ids=["sse", "no IPP and no AVX"],
)
def test_a_plan_of_today_gives_its_pixels_on_other_processors(settings):
    test = f"{__file__}::test_a_released_plan_gives_its_pixels"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test, "-k", "plans-3"]
    run = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_every_method_is_in_some_released_plan():
    assert all(any(name in case.values[2] for case in PLANS) for name in METHODS)


def stored_form(result):
    return result.image if result.report.is_toned else result.image > 0


def test_every_step_of_a_recipe_is_in_some_released_plan():
    plans = [parse_plan(case.values[2]) for case in PLANS]
    recipes = [recipe for plan in plans for recipe in (plan.base, *(zone.recipe for zone in plan.zones))]
    for name, field in Recipe.model_fields.items():
        assert any(getattr(recipe, name) != field.default for recipe in recipes), name


def report_of(plan):
    trials = [{"recipe": "nick", "score": 0.5}]
    report = inkwise.binarize(np.full((60, 60), 200, np.uint8), method=plan).report
    return inkwise.Report(**{**report.model_dump(), "trials": trials, "pictures": [Box(1, 1, 9, 9)]})


def test_an_adjustment_goes_by_the_roles_and_guesses_only_where_there_are_none():
    without = report_of("otsu;@1,1,9,9=dither;@2,2,9,9=nick")
    assert adjusted_plan(without, "range", 1).split(";")[1:] == ["@1,1,9,9=dither:white=255"]
    with_roles = report_of("otsu;@picture:3,3,9,9=dither;@mark:2,2,9,9=nick;@mend:4,4,9,9=otsu")
    picture, mark = adjusted_plan(with_roles, "range", 1).split(";")[1:]
    assert picture == "@picture:3,3,9,9=dither:white=255"
    assert mark.startswith("@mark:2,2,9,9=nick") and mark.endswith("|weight=1")


if __name__ == "__main__":
    for new in (folder for folder in FOLDERS if not (folder / "results.tif").exists()):
        texts = (new / "plans.txt").read_text().splitlines()
        made = (inkwise.binarize(new / "page.png", method=text, input_dpi=300) for text in texts)
        first, *others = (Image.fromarray(stored_form(result)) for result in made)
        first.save(new / "results.tif", save_all=True, append_images=others, compression="tiff_deflate")
