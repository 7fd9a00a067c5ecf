import io

import numpy as np
import pytest
from PIL import Image

import inkwise
from inkwise.formats.proof.drawing import ACCENT
from inkwise.formats.proof.sheet import draw_proof
from inkwise.model.page import Page
from tests.drawn_pages import text_page

GREY = text_page(lines=3, width=600)[0]
LIGHT, DARK = 201, 61


def panels(pixels, **options):
    """The before view, the after view and the chart."""
    proof = np.asarray(Image.open(io.BytesIO(draw_proof(Page(pixels), inkwise.binarize(pixels, **options)))))
    return np.hsplit(proof, [690, 1360])


def marks(pixels, **options):
    return [bool((panel == ACCENT).all(axis=2).any()) for panel in panels(pixels, **options)]


def longest_run(panel, tone):
    """In any row or column: lettering has none as long as a page."""
    has_tone = (panel == tone).all(axis=2)
    return max(max(map(len, row.tobytes().split(b"\0"))) for row in (*has_tone, *has_tone.T))


@pytest.mark.parametrize(
    "options", [{"search": "paper", "lines": 1, "grid_w": "20,40", "grid_k": "0.2,0.9"}, {"effort": "fast"}]
)
def test_the_sample_lines_and_the_winner_are_marked(options):
    assert marks(GREY, **options) == [True, False, True]


@pytest.mark.parametrize("shape", [(1, 2), (2, 9000), (9000, 2), (300, 200)])
def test_a_page_of_any_shape_is_shown_before_and_after(shape):
    pixels = np.full(shape, LIGHT, np.uint8)
    pixels[: (shape[0] + 1) // 2, : shape[1] // 2] = DARK
    before, after, _ = panels(pixels, method="otsu")
    assert longest_run(before, LIGHT) > 100
    assert longest_run(after, LIGHT) < 20
    assert longest_run(before, 0) < 20 < longest_run(after, 0)
    assert marks(pixels, method="otsu") == [False, False, False]
