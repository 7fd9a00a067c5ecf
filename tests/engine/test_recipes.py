import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inkwise import OptionError
from inkwise.model.box import Box
from inkwise.render.canvas import Canvas, render_plan
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.registry import METHODS
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import parse_plan, parse_recipe
from tests.drawn_pages import text_page

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
methods = st.one_of(
    st.sampled_from([method() for method in METHODS.values()]),
    st.builds(Sauvola, w=st.integers(3, 400), k=st.floats(0, 1)),
    st.builds(InkLevel, h=st.integers(3, 200), t=st.floats(0, 1)),
)
steps = {
    "grey": st.sampled_from(["luma", "red", "max", "black"]),
    "invert": st.booleans(),
    "smooth": st.floats(0, 50),
    "method": methods,
    "weight": st.integers(-5, 5),
    "despeckle": st.booleans() | st.integers(2, 99),
    "border": st.booleans(),
}
pages = st.builds(
    Recipe, **steps, turn=st.sampled_from([0, 90, 180, 270]), skew=st.floats(-45, 45), scale=st.floats(0.1, 9)
)
boxes = st.lists(st.builds(Box, *[st.integers(1, 9999)] * 4), min_size=1, max_size=3)
roles = st.sampled_from([None, "picture", "panel", "mark", "mend"])
zones = st.builds(Zone, boxes=boxes, recipe=st.builds(Recipe, **steps), role=roles)


def render(grey, text):
    return render_plan(grey, parse_plan(text))


@seeded
@given(pages, st.lists(zones, max_size=3))
def test_a_plan_survives_its_text(base, zones):
    plan = Plan(base=base, zones=tuple(zones))
    assert parse_plan(str(plan)) == plan


@seeded
@given(st.lists(st.sampled_from([*METHODS, *Recipe.model_fields, *"|;:,=@-.w01 \0é", "nan", "1e999"])))
def test_any_text_is_a_plan_or_a_one_line_refusal(pieces):
    try:
        plan = parse_plan("".join(pieces))
    except OptionError as error:
        assert "\n" not in str(error)
    else:
        assert parse_plan(str(plan)) == plan


@pytest.mark.parametrize(
    "text",
    ["sauvola:w=40,k=0.3", "grey=luma|scale=2|sauvola:w=40,k=0.3|despeckle", "otsu;@1,2,3,4=invert|otsu"],
)
def test_promised_forms_print_as_written(text):
    assert str(parse_plan(text)) == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("savola", "no method"),
        ("sauvola:x=1", "its parameters: w, k"),
        ("sauvola:k=7", "sauvola k"),
        ("scale=2", "names no method"),
        ("otsu|otsu", "twice"),
        ("otsu;1,2=otsu", "@x,y,w,h=RECIPE"),
        ("otsu;@0,0,9,9=scale=2|otsu", "shares the page's"),
        ("otsu;@photo:0,0,9,9=otsu", "zone role"),
        ("otsu;@0,0,9,9+1,2=otsu", "@x,y,w,h=RECIPE"),
        ("otsu;@" + "+".join(["0,0,9,9"] * 5001) + "=otsu", "at most 5000 boxes"),
    ],
)
def test_a_mistake_is_named(text, cause):
    with pytest.raises(OptionError, match=cause):
        parse_plan(text)


@pytest.mark.parametrize(
    "text",
    ["sauvola:w=61", "otsu", "scale=2|smooth=1.1|ink-level:h=30|despeckle=30", "scale=3|sharpen=2|nick:w=45"],
)
def test_a_sample_line_has_the_pages_own_pixels(text):
    grey = text_page(lines=30, size=20, width=1400)[0]
    recipe, boxes = parse_recipe(text), [Box(300, 500, 260, 31), Box(0, 20, 200, 40)]
    whole = render(grey, text)
    for box, part in zip(boxes, Canvas(grey).parts(recipe, boxes), strict=True):
        assert (part == 0).any()
        assert np.array_equal(part, whole[box.scaled(recipe.scale).slices])


def test_a_zone_with_the_pages_recipe_leaves_no_seam():
    grey = text_page()[0]
    assert np.array_equal(render(grey, "sauvola;@200,65,300,100=sauvola"), render(grey, "sauvola"))


def test_a_role_changes_no_pixel_and_several_boxes_are_as_many_zones():
    grey = text_page()[0]
    apart = render(grey, "otsu;@40,40,200,50=invert|otsu;@300,150,90,40=invert|otsu")
    assert not np.array_equal(apart, render(grey, "otsu"))
    assert np.array_equal(render(grey, "otsu;@panel:40,40,200,50+300,150,90,40=invert|otsu"), apart)


def test_zones_may_overhang_the_page_at_any_scale():
    bitmap = render(text_page()[0], "scale=1.37|otsu;@801,33,900,9000=ink-level:black=255;@5000,0,9,9=otsu")
    assert bitmap[46:, -130:].max() == 0
    assert bitmap[:44, -130:].min() == 255


def test_despeckle_takes_specks_and_leaves_dots_and_punctuation():
    grey = np.full((200, 900), 255, np.uint8)
    cv2.putText(grey, "Mini jig: is it; it is. . . .", (20, 60), cv2.FONT_HERSHEY_SIMPLEX, 1.4, 0, 3)
    clean = render(grey, "otsu")
    grey[150:152, 50:850:40] = 0
    assert np.array_equal(render(grey, "otsu|despeckle"), clean)


def test_border_whitens_the_bed_and_keeps_a_bar_that_reaches_the_edge():
    grey = np.pad(text_page(lines=12)[0], ((0, 0), (70, 0)), constant_values=10)
    grey[300:330, 600:] = 10
    bitmap = render(grey, "otsu|border")
    assert bitmap[:, :70].min() == 255
    assert bitmap[305:325, 610:].max() == 0


@pytest.mark.parametrize("hairline", [0, 3])
def test_border_whitens_a_bed_that_shows_only_in_a_corner(hairline):
    grey = np.pad(text_page(lines=12)[0], ((0, 100), (0, 0)), mode="edge")
    grey[-80:, -100 : grey.shape[1] - hairline] = 10
    assert render(grey, "otsu|border")[-80:].min() == 255


def test_thin_narrows_rules_and_leaves_letters_and_bars():
    grey = np.pad(text_page(lines=2)[0], ((0, 120), (0, 0)), constant_values=232)
    grey[200:205, 50:800] = grey[20:290, 20:24] = grey[240:270, 100:500] = 20
    plain, thin = render(grey, "otsu"), render(grey, "otsu|thin=24")
    assert (thin[190:215, 100:700] == 0).sum(axis=0).tolist() == [2] * 600
    assert (thin[30:180, :35] == 0).sum(axis=1).tolist() == [2] * 150
    assert np.array_equal(thin[:190, 35:], plain[:190, 35:]) and np.array_equal(
        thin[230:, 35:], plain[230:, 35:]
    )


def test_weight_moves_the_amount_of_ink_step_by_step():
    grey = cv2.GaussianBlur(text_page()[0], (0, 0), 0.8)
    ink = [np.count_nonzero(render(grey, f"otsu|weight={weight}") == 0) for weight in (-4, -2, 0, 2, 4)]
    assert ink == sorted(set(ink))


def test_thinning_leaves_a_bar_with_light_letters_whole():
    grey = np.full((200, 500), 255, np.uint8)
    grey[50:84, 40:400] = 0
    for left in range(70, 360, 22):
        grey[55:79, left : left + 12] = 255
    grey[150:155, 40:400] = 0

    thin = render(grey, "otsu|thin=24")

    assert np.array_equal(thin[:100], grey[:100])
    assert np.count_nonzero(thin[100:, 200] == 0) == 2
