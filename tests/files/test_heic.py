"""HEIC, as phones save it. The decoder can't write, so the file is a fixture."""

from pathlib import Path

import numpy as np
import pytest

from inkwise.decode.reader import count_pages, read_page
from inkwise.model.errors import InputError

PHOTO = (Path(__file__).parent / "fixtures" / "sideways.heic").read_bytes()


def test_it_is_read_upright_and_in_colour():
    drawn = np.full((96, 160, 3), 235)
    drawn[:48, :40], drawn[48:, 120:] = 20, (200, 30, 30)
    page = read_page(PHOTO)
    assert (count_pages(PHOTO), page.scanner_tags) == (1, {"Make": "Apple"})
    assert np.abs(page.pixels - drawn).mean() < 3


@pytest.mark.parametrize("length", [40, 300, -40])
def test_one_that_breaks_off_is_refused(length):
    with pytest.raises(InputError, match=r"damaged|cut short"):
        read_page(PHOTO[:length])
