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


def marks(pixels, **options):
    """How much is picked out in the before view, in the after view and in the chart."""
    proof = np.asarray(Image.open(io.BytesIO(draw_proof(Page(pixels), inkwise.binarize(pixels, **options)))))
    marked = (proof == ACCENT).all(axis=2)
    return [bool(part.any()) for part in np.hsplit(marked, [690, 1360])]


@pytest.mark.parametrize(
    "options", [{"search": "paper", "lines": 1, "grid_w": "20,40", "grid_k": "0.2,0.9"}, {"effort": "fast"}]
)
def test_the_sample_lines_and_the_winner_are_marked(options):
    assert marks(GREY, **options) == [True, False, True]


@pytest.mark.parametrize("shape", [(1, 1), (2, 9000), (9000, 2)])
def test_a_page_of_any_shape_with_no_trials(shape):
    assert marks(np.full(shape, 200, np.uint8), method="otsu") == [False, False, False]
