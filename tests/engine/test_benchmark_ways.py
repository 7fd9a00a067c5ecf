import cv2
import pytest

from benchmarks.ways import WAYS
from inkwise.decode.reader import read_page
from tests.drawn_pages import tesseract_text, text_page, word_f1


@pytest.mark.parametrize("way", WAYS)
def test_every_compared_way_still_runs(way, tmp_path):
    grey, text = text_page(lines=2)
    # With a word defaced the search doubts the page, and so goes through its later steps.
    grey[:, 200:300] = grey[:, 200:300][:, ::-1]
    cv2.imwrite(str(tmp_path / "page.png"), grey)
    result = WAYS[way](read_page(tmp_path / "page.png"), "eng")
    assert word_f1(tesseract_text(result.image), text) > 50
