import cv2
import numpy as np
import pytest

import inkwise
from inkwise.analysis.region_map import CELLS, squared
from inkwise.analysis.regions import find_regions
from inkwise.analysis.sheet import find_sheet
from inkwise.imaging.polygons import covered
from inkwise.model.box import Box
from inkwise.render.syntax import parse_plan
from tests.drawn_pages import tesseract_text, word_f1
from tests.geometry.masters import bed, laid, leaf, rgb, write

PAGE, TEXT = leaf()


def kept(scan):
    return find_regions(scan).on_the_sheet() > 0


@pytest.mark.parametrize("kind", ["black", "grey", "desk", "cloth"])
def test_the_sheet_is_told_from_what_it_lies_on(kind):
    scan, on_page = laid(PAGE, bed(kind))
    mask = kept(scan)
    assert mask[~on_page].mean() < 0.02
    assert mask[cv2.erode(on_page.view(np.uint8), np.ones((25, 25))) > 0].all()


def test_a_grey_bed_goes_white_and_the_plan_says_so():
    scan, on_page = laid(PAGE, bed("grey"))
    result = inkwise.binarize(scan, effort="fast", scale=1)
    assert (result.image[~on_page] == 0).mean() < 0.001
    assert word_f1(tesseract_text(result.image), TEXT) > 95
    assert "|sheet=" in result.report.recipe
    assert np.array_equal(inkwise.binarize(scan, method=result.report.recipe).image, result.image)


def test_a_slip_and_white_writing_on_the_bed_stay():
    scan, _ = laid(PAGE, bed("black"))
    scan[800:870, 100:420] = 225
    write(scan, "Box 12 folder 3", (120, 845))
    mask = kept(scan)
    assert mask[815:855, 115:380].all()
    assert not mask[:80].any()
    assert kept(write(scan, "Reel 4471 frame 20", (600, 850), shade=235))[825:855, 600:850].all()


def test_a_fore_edge_and_a_binding_are_bed():
    scan = bed("black", (1000, 760))
    scan[40:720, 30:950] = (90, 50, 35)
    scan[70:678, 860:920] = rgb(np.random.default_rng(0).integers(120, 190, (1, 60), np.uint8))
    scan[70:678, 60:860] = rgb(PAGE)
    mask = kept(scan)
    assert mask[85:663, 75:845].all()
    assert mask[:, 875:].mean() < 0.02


def test_line_ends_that_the_map_takes_for_bed_stay():
    scan = bed("black", (900, 760))
    scan[70:678, 60:860] = rgb(PAGE)
    wrong = np.ones((CELLS, CELLS), np.float32)
    wrong[12:114, 9:] = 0
    wrong[40:80, 80:] = wrong[:, 122:] = 1
    sheet = find_sheet(scan, squared(scan), wrong)
    assert covered(sheet.outlines(), Box.of(scan))[70:678, 60:860][PAGE < 128].all()


def test_the_outline_cuts_no_line_that_was_read():
    scan, line = laid(PAGE, bed("black"))[0], Box(880, 400, 150, 30)
    regions = find_regions(scan)
    assert not covered(regions.sheet(), Box.of(scan))[line.slices].all()
    assert covered(regions.sheet([line]), Box.of(scan))[line.slices].all()


def test_a_shadow_or_a_soiled_half_is_no_bed():
    page = PAGE.copy()
    page[:, 400:] = page[:, 400:] * 0.55
    assert kept(page).all()


def test_a_picture_that_runs_off_the_page_is_no_bed():
    tones = cv2.resize(np.random.default_rng(0).integers(20, 170, (5, 12), np.uint8), (800, 300))
    assert kept(rgb(np.vstack([tones, PAGE]))).all()


def test_the_sheet_turns_with_a_page_that_came_sideways():
    scan, on_page = laid(PAGE, bed("desk"))
    result = inkwise.binarize(np.rot90(scan), effort="fast", scale=1)
    assert "rotated" in result.report.flags
    ink = result.image == 0
    assert ink[~np.rot90(on_page)].mean() < 0.001 < 0.03 < ink[np.rot90(on_page)].mean()


@pytest.mark.parametrize("text", ["otsu|sheet=1,2,3", "otsu|sheet=1,2,3,4", "otsu|sheet=a", "otsu|sheet=7"])
def test_a_bad_outline_is_refused(text):
    with pytest.raises(inkwise.OptionError, match="sheet"):
        parse_plan(text)
