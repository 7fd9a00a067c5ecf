import numpy as np
import pytest

from benchmarks.damage import damaged_page
from inkwise.render.methods.classical.wu_manmatha import WuManmatha
from inkwise.render.methods.method import WindowedMethod
from inkwise.render.methods.registry import METHODS
from inkwise.render.syntax import parse_plan

EVERY = [method() for method in METHODS.values()] + [WuManmatha(detector="cluster")]
PAGE = damaged_page("stains", width=600)[0]


def is_bitmap_of(bitmap, grey):
    return bitmap.shape == grey.shape and bitmap.dtype == np.uint8 and set(np.unique(bitmap)) <= {0, 255}


def test_the_names_are_pinned():
    assert set(METHODS) == {
        "dither", "elgbbas", "gaussian", "ink-level", "isauvola", "kanagaraj", "learned", "level", "mean",
        "niblack", "nick", "otsu", "range", "sauvola", "stroke-edges", "trace", "white", "wolf",
        "wu-manmatha",
    }  # fmt: skip


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", EVERY, ids=str)
class TestEveryMethod:
    def test_any_shape_gives_a_bitmap(self, method):
        rng = np.random.default_rng(0)
        for shape in [(1, 1), (1, 300), (300, 1), (2, 2), (3, 7), (11, 40), (90, 90), (12, 33_000)]:
            noise = rng.integers(0, 256, shape, np.uint8)
            for grey in (noise, (noise > 128) * np.uint8(255), noise * 0, noise * 0 + 200, noise * 0 + 255):
                assert is_bitmap_of(method.apply(grey), grey), shape

    def test_strides_do_not_matter_and_the_input_is_untouched(self, method):
        for view in (PAGE[::2, ::2], PAGE[::-1], PAGE.T, PAGE[30:200, 50:400]):
            view.flags.writeable = False
            assert np.array_equal(method.apply(view), method.apply(view.copy()))

    def test_its_text_is_a_recipe(self, method):
        assert str(method) in str(parse_plan(str(method)))


@pytest.mark.parametrize("method", [m for m in EVERY if m.name not in ("dither", "niblack")], ids=str)
@pytest.mark.parametrize("level", [120, 201, 255])
def test_flat_paper_is_white(method, level):
    assert method.apply(np.full((120, 160), level, np.uint8)).all()


@pytest.mark.parametrize("method", [m for m in EVERY if isinstance(m, WindowedMethod)], ids=str)
def test_a_crop_with_the_reach_as_margin_matches_the_page(method):
    page, reach = damaged_page("stains", lines=9)[0], method.reach
    crop = method.apply(page[250 - reach : 320 + reach, 250 - reach : 600 + reach])
    assert np.array_equal(crop[reach : reach + 70, reach : reach + 350], method.apply(page)[250:320, 250:600])
