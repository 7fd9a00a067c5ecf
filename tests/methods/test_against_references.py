from itertools import combinations

import cv2
import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from skimage import filters

from benchmarks.damage import damaged_page
from benchmarks.sauvola_speed import doxa
from inkwise.imaging.histogram import histogram, otsu_level, otsu_levels
from inkwise.render.methods.registry import METHODS

PAGE = damaged_page("stains")[0]
NOISE = np.random.default_rng(0).integers(0, 256, (40, 50), np.uint8)
FLAT = np.full((300, 300), 255, np.uint8)


def apply(name, grey, **parameters):
    return METHODS[name](**parameters).apply(grey)


def assert_cut_at(bitmap, grey, threshold):
    """Pixel for pixel, but for greys that tie with their threshold."""
    clear = abs(grey - threshold) > 0.02
    assert clear.mean() > 0.98
    assert np.array_equal(bitmap[clear] == 255, (grey > threshold)[clear])


def slow_statistics(grey, w):
    windows = sliding_window_view(np.pad(grey.astype(float), w // 2, "reflect"), (w | 1, w | 1))
    return windows.mean((2, 3)), windows.std((2, 3))


def variance_within(grey, levels):
    classes = np.searchsorted(levels, grey)
    return sum(grey[classes == c].var() * (classes == c).sum() for c in np.unique(classes))


@pytest.mark.parametrize("grey", [NOISE, PAGE[50:110, 40:120], FLAT[:30, :30]], ids=["noise", "text", "flat"])
@pytest.mark.parametrize(("w", "k"), [(3, 0.1), (10, 0.5), (41, 0.3)])
def test_sauvola_is_its_formula(grey, w, k):
    mean, deviation = slow_statistics(grey, w)
    assert_cut_at(apply("sauvola", grey, w=w, k=k), grey, mean * (1 + k * (deviation / 128 - 1)))


@pytest.mark.parametrize("grey", [PAGE, np.tile(PAGE, (4, 1)), FLAT], ids=["page", "several strips", "flat"])
@pytest.mark.parametrize("w", [15, 41, 181, 183, 301, 1001])
def test_sauvola_agrees_with_scikit_image(grey, w):
    assert_cut_at(apply("sauvola", grey, w=w, k=0.3), grey, filters.threshold_sauvola(grey, w, 0.3, r=128))


def test_sauvola_and_otsu_hold_on_a_hundred_megapixels():
    page = np.tile(PAGE, (24, 12))[:10_000, :10_000]
    assert page.size == 100_000_000
    bitmap = apply("sauvola", page, w=41, k=0.3)
    # The far corner, where a running sum would have overflowed or drifted.
    corner = page[-700:, -700:]
    reference = filters.threshold_sauvola(corner, 41, 0.3, r=128)
    assert_cut_at(bitmap[-680:, -680:], corner[20:, 20:], reference[20:, 20:])
    counts = sum(np.bincount(row, minlength=256) for row in page)
    assert np.array_equal(apply("otsu", page) == 255, page > filters.threshold_otsu(hist=counts))


@pytest.mark.parametrize("grey", [NOISE, PAGE[:200, :300]], ids=["noise", "text"])
def test_otsu_leaves_the_least_variance_within_its_classes(grey):
    slow = min(range(255), key=lambda level: variance_within(grey, [level]))
    assert slow == filters.threshold_otsu(grey) == otsu_level(histogram(grey))
    assert np.array_equal(apply("otsu", grey) == 255, grey > slow)


@pytest.mark.parametrize("classes", [2, 3, 4])
def test_multilevel_otsu_is_the_best_of_all_choices(classes):
    grey = PAGE[::8, ::8] // 16
    least = min(variance_within(grey, levels) for levels in combinations(range(16), classes - 1))
    assert variance_within(grey, otsu_levels(histogram(grey), classes)) == pytest.approx(least)


def test_range_cuts_halfway():
    assert apply("range", np.array([[10, 59, 60, 110]], np.uint8)).tolist() == [[0, 0, 255, 255]]


def test_niblack_agrees_with_scikit_image():
    assert_cut_at(apply("niblack", PAGE, w=75, k=-0.2), PAGE, filters.threshold_niblack(PAGE, 75, 0.2))


@pytest.mark.parametrize(
    ("name", "k"), [("sauvola", 0.2), ("niblack", -0.2), ("wolf", 0.5), ("nick", -0.2), ("isauvola", 0.2)]
)
def test_agrees_with_doxa(name, k):
    inner = np.s_[40:-40, 40:-40]  # Doxa clips its window at the borders
    ours, theirs = apply(name, PAGE, w=75, k=k), doxa(name.upper(), PAGE, 75, k)
    assert (ours != theirs)[inner].sum() < 0.01 * (theirs[inner] == 0).sum()


@pytest.mark.parametrize(
    ("name", "kind"), [("mean", cv2.ADAPTIVE_THRESH_MEAN_C), ("gaussian", cv2.ADAPTIVE_THRESH_GAUSSIAN_C)]
)
def test_agrees_with_opencv(name, kind):
    inner = np.s_[20:-20, 20:-20]
    theirs = cv2.adaptiveThreshold(PAGE, 255, kind, cv2.THRESH_BINARY, 41, 20)[inner]
    # OpenCV rounds its mean to a whole grey.
    assert (apply(name, PAGE, w=41, c=20.51)[inner] >= theirs).all()
    assert (apply(name, PAGE, w=41, c=19.49)[inner] <= theirs).all()
