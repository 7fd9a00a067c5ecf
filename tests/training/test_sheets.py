"""The pages that the network learns from. Nothing here needs PyTorch."""

import json

import cv2
import numpy as np
import pytest

from benchmarks.corpus import load_corpus
from inkwise.methods.learned.features import PLANES
from tests.drawn_pages import text_page
from training import batches, fonts
from training.chance import FINE, SIDE, Chance
from training.lessons import lesson_of
from training.real_pages import INK, PAPER, UNKNOWN, labelled
from training.real_sheets import real_sheet
from training.sheets import drawn_sheet


@pytest.fixture(autouse=True)
def installed_fonts(monkeypatch):
    """Every kind is set in a font that scripts/setup.sh installs."""
    for kind in fonts.FONTS:
        monkeypatch.setitem(fonts.FONTS, kind, "Loma")
    monkeypatch.setattr(fonts, "_ALPHABETS", {})


@pytest.fixture(scope="module")
def real_page(tmp_path_factory):
    """Its transcription lacks the last line's words."""
    folder = tmp_path_factory.mktemp("corpus") / "set"
    folder.mkdir()
    grey, text = text_page(lines=6, size=24, width=500)
    cv2.putText(grey, "Quixotic zebras", (40, 300), cv2.FONT_HERSHEY_SIMPLEX, 0.8, 35, 2, cv2.LINE_AA)
    cv2.imwrite(str(folder / "page.png"), grey)
    (folder / "page.gt.txt").write_text(text)
    (folder / "SOURCE.json").write_text(json.dumps({"tesseract_lang": "eng", "licence": "CC-BY-4.0"}))
    return labelled(load_corpus(folder.parent)[0], folder.parent / "labels")


def test_a_sheet_depends_on_its_seed_alone():
    first, other, again = (drawn_sheet(Chance(seed)) for seed in (1, 2, 1))
    assert np.array_equal(first.scan, again.scan) and np.array_equal(first.target, again.target)
    assert not np.array_equal(first.target, other.target)


@pytest.mark.filterwarnings("error")
def test_the_target_lies_on_the_scans_ink():
    fits = []
    for seed in range(40):
        sheet = drawn_sheet(Chance(seed), lesson_of(Chance(seed), round_number=seed + 15))
        assert sheet.scan.dtype == np.uint8 and sheet.scan.shape[:2] == (SIDE, SIDE)
        assert sheet.target.shape == (FINE, FINE) and 0 <= sheet.target.min() <= sheet.target.max() <= 1
        dark = -np.atleast_3d(sheet.scan).mean(axis=2)
        ink = cv2.resize(sheet.target, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
        if ink.mean() > 0.02:
            shifts = ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0))
            fits.append([np.corrcoef(dark.ravel(), np.roll(ink, by, (0, 1)).ravel())[0, 1] for by in shifts])
    in_place, *shifted = np.mean(fits, axis=0)
    assert len(fits) > 25 and in_place > 0.5 and in_place > max(shifted)


def test_only_words_that_were_read_rightly_label_a_real_page(real_page):
    scan, label = real_page
    assert label.shape == (2 * scan.shape[0], 2 * scan.shape[1])
    grey = cv2.resize(scan[..., 1], label.shape[::-1])
    assert grey[label == INK].mean() < 130 < 215 < grey[label == PAPER].mean()
    last_line = round(0.88 * len(label))
    assert (label[:last_line][grey[:last_line] < 90] == INK).mean() > 0.8
    assert set(label[last_line:][grey[last_line:] < 90]) == {UNKNOWN}


def test_what_has_no_label_has_no_weight(real_page):
    scan, label = real_page
    example = batches.example_of(real_sheet(Chance(0), [(scan, np.full_like(label, UNKNOWN))]))
    assert not example.weight.any()
    assert batches.example_of(real_sheet(Chance(0), [real_page])).weight.any()


def test_a_resumed_run_gets_the_same_batches(real_page, monkeypatch):
    monkeypatch.setattr(batches, "_SHEETS_PER_ROUND", 3)
    unbroken = batches.Batches(1, [real_page])
    firsts = [next(unbroken.of_round(number)) for number in range(4)]
    resumed = next(batches.Batches(1, [real_page]).of_round(3))
    assert resumed.planes.shape[1] == PLANES
    assert all(map(np.array_equal, firsts[3], resumed))
    assert not np.array_equal(firsts[2].planes, resumed.planes)


def test_a_missing_font_names_its_cure():
    with pytest.raises(SystemExit, match=r"NoSuchFont is missing.*training/packages\.txt"):
        fonts.font_file("NoSuchFont")
