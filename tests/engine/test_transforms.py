import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from inkwise.model.box import Box
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.recipe import Recipe

seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)
recipes = st.builds(
    Recipe,
    method=st.just(Otsu()),
    turn=st.sampled_from([0, 90, 180, 270]),
    skew=st.floats(-45, 45),
    scale=st.floats(0.5, 3),
)
FRAME = Box(0, 0, 160, 100)


@seeded
@given(recipes, st.floats(-50, 300), st.floats(-50, 300))
def test_a_point_comes_back_to_its_place(recipe, x, y):
    transform, point = recipe.transform(FRAME), np.array([[x, y]])
    assert np.allclose(transform.points_back(transform.points(point)), point, atol=1e-6)


@seeded
@given(recipes, st.integers(10, 140), st.integers(10, 80))
def test_points_go_where_the_pixels_go(recipe, x, y):
    page = np.zeros((FRAME.h, FRAME.w), np.uint8)
    page[y : y + 6, x : x + 6] = 255
    transform = recipe.transform(FRAME)
    moved = transform.pixels(page)
    assert Box.of(moved) == transform.frame
    rows, columns = np.indices(moved.shape) + 0.5
    centre = [np.average(columns, weights=moved), np.average(rows, weights=moved)]
    assert np.allclose(transform.points(np.array([[x + 3.0, y + 3.0]]))[0], centre, atol=0.6)
