import cv2
import numpy as np
import pytest

from inkwise.prepare.master import Master
from tests.geometry.masters import CORNERS, bed, laid, leaf, rgb, spread, write

PAGE = leaf()[0]
WIDE = ((80, 90), (1120, 110), (1106, 807), (66, 787))


def holds(crop, *points):
    return crop is None or all(cv2.pointPolygonTest(np.int32(crop.corners), one, False) > 0 for one in points)


@pytest.mark.parametrize("kind", ["white", "paper"])
def test_a_sheet_on_a_pale_bed_is_cut_out_without_the_target(kind):
    scan, _ = laid(PAGE, bed(kind), shadow=0.2)
    scan[820:860, 300:660] = np.random.default_rng(0).choice([30, 130, 220], (9, 3)).repeat(40, axis=0)
    assert np.allclose(Master(scan).page().corners, CORNERS, atol=14)


def test_a_spread_on_a_white_bed_is_split():
    scan, _ = laid(spread()[0], bed("white", (1200, 900)), WIDE, shadow=0.2)
    assert np.allclose(Master(scan).gutter(), [(600, 100), (586, 797)], atol=10)


def panel():
    page = np.full((900, 1100), 250, np.uint8)
    page[100:708, 130:930] = PAGE
    return page


def test_what_stands_beside_a_tinted_panel_stays():
    assert not holds(Master(panel()).page(), (560, 850))
    assert holds(Master(write(panel(), "7", (550, 860), shade=190)).page(), (560, 850))
    assert holds(Master(cv2.circle(panel(), (1020, 820), 40, 120, -1)).page(), (1050, 830))
    caption = write(panel(), "Plate 4. The mill and the harbour, seen from the north", (130, 780))
    assert Master(caption).page() is None


def test_a_ruled_frame_is_not_the_edge_of_a_sheet():
    page = cv2.rectangle(np.pad(PAGE, 120, constant_values=232), (110, 110), (930, 740), 40, 2)
    assert Master(page).page() is None


def test_a_facing_page_beyond_a_gap_is_not_cropped_away():
    scan = bed("black", (1300, 900))
    scan[100:797, 60:580], scan[100:797, 700:1220] = rgb(leaf(14, 1, 520)[0]), rgb(leaf(14, 2, 520)[0])
    assert holds(Master(scan).page(), (90, 400), (1190, 400))


@pytest.mark.parametrize("shape", [(33, 30_000), (4000, 40), (70, 70)])
def test_a_strip_or_a_stamp_has_no_sheet(shape):
    assert Master(np.random.default_rng(0).integers(200, 255, shape, np.uint8)).sheet is None
