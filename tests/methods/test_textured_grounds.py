import cv2
import numpy as np
import pytest

from benchmarks.damage import damaged_page, scanned
from inkwise.model.box import Box
from inkwise.render.detectors import cluster_detector, smear_detector
from inkwise.render.detectors.tokens import likely_strokes, text_regions
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.wu_manmatha import WuManmatha, first_valley
from tests.drawn_pages import tesseract_text, word_f1

INK = damaged_page("clean")[0] < 128
detectors = pytest.mark.parametrize("detect", [smear_detector.detect, cluster_detector.detect])


def covered(boxes, shape):
    mask = np.zeros(shape, bool)
    for box in boxes:
        mask[box.slices] = True
    return mask


@detectors
@pytest.mark.parametrize("kind", ["clean", "hatching", "guilloche"])
def test_boxes_are_the_lines(detect, kind):
    boxes = detect(damaged_page(kind)[0])
    mask = covered(boxes, INK.shape)
    assert mask[INK].mean() > 0.93
    assert mask.mean() < 0.6
    assert sum(box.w > 400 for box in boxes) == 6


@detectors
@pytest.mark.parametrize("factor", [0.5, 4])
def test_light_text_is_found_at_any_size(detect, factor):
    page = cv2.resize(~damaged_page("clean")[0], None, fx=factor, fy=factor, interpolation=cv2.INTER_CUBIC)
    boxes = detect(page)
    assert all(box.intersection(Box.of(page)) == box for box in boxes)
    assert covered([box.scaled(1 / factor) for box in boxes], INK.shape)[INK].mean() > 0.9


@detectors
def test_blank_paper_has_no_text(detect):
    assert detect(scanned(np.full((400, 600), 0.85))) == []


def test_six_clusters_find_paler_text_than_four():
    page = damaged_page("fading")[0]
    four, six = (covered(cluster_detector.detect(page, n), INK.shape)[INK].mean() for n in (1, 2))
    assert six > four + 0.1


def test_tokens_of_a_rare_height_or_without_neighbours_are_dropped():
    strokes = np.zeros((200, 300), np.uint8)
    strokes[20:40, 10:200:8] = 255
    text = strokes.copy()
    strokes[5:150, 204] = 255  # a rule
    strokes[160:180, 100] = 255  # a lone stroke
    assert np.array_equal(likely_strokes(strokes), text)
    assert text_regions(text) == [Box(10, 20, 185, 20)]


@pytest.mark.parametrize("kind", ["hatching", "guilloche"])
@pytest.mark.parametrize("detector", ["smear", "cluster"])
def test_wu_manmatha_beats_otsu_by_thirty_points(kind, detector):
    page, text = damaged_page(kind, lines=4)
    otsu, ours = (
        word_f1(tesseract_text(m.apply(page)), text) for m in (Otsu(), WuManmatha(detector=detector))
    )
    assert ours >= max(otsu + 30, 75)


def test_wu_manmatha_turns_light_text_black():
    page, text = damaged_page("hatching", lines=4)
    bitmap = WuManmatha().apply(~page)
    assert bitmap.mean() > 200
    assert word_f1(tesseract_text(bitmap), text) >= 85


def test_the_first_valley_is_taken_and_not_the_deepest():
    levels = np.arange(256)
    counts = sum(
        size * np.exp(-(((levels - peak) / 12) ** 2)) for peak, size in ((30, 20), (90, 20), (220, 90))
    )
    assert first_valley(counts * 100) == pytest.approx(60, abs=2)
