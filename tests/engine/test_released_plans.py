"""Each fixture folder holds a page, plans, and the pixels that a release made of them. Never edit one.

A release with new steps adds a folder, whose pixels `python -m tests.engine.test_released_plans` makes.
"""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import inkwise
from inkwise.model.box import Box
from inkwise.overrides import adjusted_plan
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
        assert np.array_equal(stored_form(result), np.asarray(results))
    assert result.report.recipe == plan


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
