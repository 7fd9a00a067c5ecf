import numpy as np
import pytest

from inkwise import overrides
from inkwise.decode.arrays import page_from_image
from tests.drawn_pages import text_page


@pytest.mark.parametrize("clockwise", [90, 180, 270])
def test_a_turned_plan_gives_the_same_page_turned_with_its_zones(clockwise):
    page = page_from_image(text_page(lines=3)[0])
    plan = "turn=270|otsu;@20,100,80,300=invert|otsu"
    turned = overrides.preview(page, overrides.turned_plan(page, plan, clockwise))
    assert np.array_equal(turned, np.rot90(overrides.preview(page, plan), -clockwise // 90))
