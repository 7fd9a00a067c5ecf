"""Any geometry maps a point there and back, and puts a pixel where it puts that pixel's point."""

import cv2
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from inkwise.geometry.mesh import Mesh
from inkwise.geometry.perspective import Crop
from inkwise.model.box import Box
from inkwise.render.canvas import Canvas, align, render_plan
from inkwise.render.methods.classical.level import Level
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.recipe import Plan, Recipe
from inkwise.render.syntax import parse_plan

SCAN = Box(0, 0, 300, 240)
seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)


@st.composite
def recipes(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    quad = np.array([(20, 20), (280, 20), (280, 220), (20, 220)]) + rng.integers(-35, 35, (4, 2))
    crop = Crop(tuple(map(tuple, quad.tolist())), tuple(rng.integers(230, 330, 2).tolist()))
    mesh = Mesh((280, 250), 6, tuple(map(tuple, rng.integers(-14, 14, (30, 2)).tolist())))
    return Recipe(
        method=Otsu(),
        crop=draw(st.sampled_from([crop, None])),
        dewarp=draw(st.sampled_from([mesh, None])),
        skew=draw(st.sampled_from([round(rng.uniform(-20, 20), 2), 0])),
        trim=draw(st.sampled_from([Box(*rng.integers(-20, 20, 2).tolist(), 310, 290), None])),
        turn=draw(st.sampled_from([0, 90, 180, 270])),
        scale=draw(st.sampled_from([1, 0.7, 2])),
    )


@seeded
@given(recipes(), st.lists(st.tuples(st.floats(0, 300), st.floats(0, 240)), min_size=1, max_size=8))
def test_a_point_returns_to_its_place(recipe, points):
    transform, points = recipe.transform(SCAN), np.array(points)
    assert np.allclose(transform.points_back(transform.points(points)), points, atol=1e-3)


@seeded
@given(recipes(), st.integers(110, 190), st.integers(90, 150))
def test_a_pixel_goes_where_its_point_goes(recipe, x, y):
    scan = cv2.circle(np.zeros((SCAN.h, SCAN.w), np.uint8), (x, y), 3, 255, -1)
    moments = cv2.moments(align(scan, Plan(base=recipe)))
    found = np.array([moments["m10"], moments["m01"]]) / moments["m00"] + 0.5
    assert np.allclose(found, recipe.alignment(SCAN).points(np.array([(x + 0.5, y + 0.5)])), atol=0.3)


@seeded
@given(recipes())
def test_its_text_gives_the_same_recipe(recipe):
    assert parse_plan(str(recipe)).base == recipe


def test_steps_that_undo_each_other_blur_nothing():
    """As they would, if each resampled. The scan spans several tiles."""
    scan = np.random.default_rng(0).integers(0, 255, (1100, 1200), np.uint8)
    halving = Crop(Crop.to(Box.of(scan)).corners, (600, 550))
    shifts = tuple((-600 * column, -550 * row) for row in range(-1, 3) for column in range(-1, 3))
    recipe = Recipe(method=Otsu(), crop=halving, dewarp=Mesh((1200, 1100), 4, shifts))
    assert np.array_equal(align(scan, Plan(base=recipe))[4:-4, 4:-4], scan[4:-4, 4:-4])


@seeded
@given(recipes(), st.integers(110, 190), st.integers(90, 150))
def test_an_enlarged_pixel_goes_where_its_point_goes(recipe, x, y):
    recipe = recipe.but(method=Level(t=128), scale=recipe.scale + 0.5)
    scan = cv2.circle(np.zeros((SCAN.h, SCAN.w), np.uint8), (x, y), 5, 255, -1)
    bitmap, transform = render_plan(scan, Plan(base=recipe)), recipe.transform(SCAN)
    found = np.argwhere(bitmap).mean(axis=0)[::-1] + 0.5
    assert Box.of(bitmap) == transform.frame
    assert np.allclose(found, transform.points(np.array([(x + 0.5, y + 0.5)])), atol=1.2)


def test_enlarging_shares_the_one_resampling():
    scan = np.random.default_rng(0).integers(0, 255, (200, 300), np.uint8)
    halving = Recipe(method=Level(t=128), crop=Crop(Crop.to(Box.of(scan)).corners, (150, 100)), scale=2)
    bitmap = render_plan(scan, Plan(base=halving))
    assert np.array_equal(bitmap[4:-4, 4:-4], Level(t=128).apply(scan)[4:-4, 4:-4])
    (part,) = Canvas(scan, halving.shape).parts(halving, [Box(10, 20, 30, 15)])
    assert np.array_equal(part, bitmap[40:70, 20:80])
