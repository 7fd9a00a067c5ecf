"""The pages that the network learns from. Nothing here needs PyTorch."""

import json
from dataclasses import replace

import cv2
import numpy as np
import pytesseract
import pytest
from rapidfuzz import fuzz

from benchmarks.corpus import load_corpus
from inkwise.ocr.tesseract.languages import model_file
from inkwise.ocr.tesseract.traineddata import load_model
from inkwise.render.methods.learned.features import PLANES
from tests.drawn_pages import text_page
from training import batches, fonts
from training.chance import FINE, SIDE, Chance
from training.grounds import ground
from training.lessons import Lesson, lesson_of
from training.real_pages import DOUBTED, TRUSTED, labelled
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
        sheet = drawn_sheet(Chance(seed), lesson_of(Chance(seed)))
        assert sheet.scan.dtype == np.uint8 and sheet.scan.shape[:2] == (SIDE, SIDE)
        assert sheet.target.shape == (FINE, FINE) and 0 <= sheet.target.min() <= sheet.target.max() <= 1
        dark = -np.atleast_3d(sheet.scan).mean(axis=2)
        ink = cv2.resize(sheet.target, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
        if ink.mean() > 0.02:
            shifts = ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0))
            fits.append([np.corrcoef(dark.ravel(), np.roll(ink, by, (0, 1)).ravel())[0, 1] for by in shifts])
    in_place, *shifted = np.mean(fits, axis=0)
    assert len(fits) > 25 and in_place > 0.5 and in_place > max(shifted)


def test_only_words_that_were_read_rightly_are_trusted_on_a_real_page(real_page):
    scan, label, trust, ink_darkness, _, runs = real_page
    assert label.shape == (2 * scan.shape[0], 2 * scan.shape[1])
    grey = cv2.resize(scan[..., 1], label.shape[::-1])
    assert grey[label > 127].mean() < 130 < 215 < grey[label < 20].mean() and ink_darkness > 150
    last_line = round(0.88 * len(label))
    assert (trust[:last_line][grey[:last_line] < 90] == TRUSTED).mean() > 0.8
    assert set(trust[last_line:][grey[last_line:] < 90]) == {DOUBTED}
    words = [word for run in runs for word in run]
    assert len(words) > 30 and max(word.box.y for word in words) < last_line


def test_a_ground_is_never_as_dark_as_a_solid_shape():
    darkest = [cv2.cvtColor(ground(Chance(seed), ()), cv2.COLOR_RGB2GRAY).min() for seed in range(30)]
    assert 0.39 < min(darkest) < 0.5


def test_a_margin_is_seen_against_the_ink_of_its_page():
    lesson = Lesson(("roman",), weak_ink=0, margin=1, show_through=1, second_text=0, solids=0)
    sheet = next(
        one for one in (drawn_sheet(Chance(seed), lesson) for seed in range(20)) if not one.target.any()
    )
    on_its_page, alone = (
        batches.example_of(one).planes[3] for one in (sheet, replace(sheet, ink_elsewhere=0))
    )
    assert on_its_page.max() < alone.max()


def test_a_strip_shows_the_words_of_its_phrase(real_page, monkeypatch):
    monkeypatch.setattr(batches, "_SHEETS_PER_ROUND", 3)
    monkeypatch.setattr(batches, "_REAL", 1)
    strips = next(batches.Batches(1, [real_page]).of_round(0)).strips
    for target, phrase in zip(strips.target, strips.phrases, strict=True):
        line = np.pad(np.uint8(255 - 255 * target[0][phrase.box.slices]), 10, constant_values=255)
        assert fuzz.ratio(pytesseract.image_to_string(line, config="--psm 7").strip(), phrase.text) > 80


def test_a_phrase_that_the_scan_does_not_show_is_not_read():
    sheets = (drawn_sheet(Chance(seed)) for seed in range(20))
    sheet = next(sheet for sheet in sheets if batches.example_of(sheet).phrases)
    assert not batches.example_of(replace(sheet, scan=np.ascontiguousarray(sheet.scan[::-1]))).phrases


def test_tesseracts_model_is_read_whole():
    height, layers, codes = load_model(model_file("eng"))
    assert height == 36
    assert [layer.kind for layer in layers] == ["Tanh", "SummLSTM", "LSTM", "LSTM", "LSTM", "Softmax"]
    assert [layer.is_reversed for layer in layers[2:5]] == [False, True, False]
    outputs = {code for letter in "abcXYZ019 .," for code in codes[letter]}
    assert len(outputs) == 12 and max(outputs) < len(layers[-1].matrices[0]) - 1


def test_what_is_not_trusted_has_no_weight(real_page):
    untrusted = real_page._replace(trust=np.zeros_like(real_page.trust))
    example = batches.example_of(real_sheet(Chance(0), [untrusted]))
    assert not example.weight.any()
    assert batches.example_of(real_sheet(Chance(0), [real_page])).weight.any()


def test_a_resumed_run_gets_the_same_batches(real_page, monkeypatch):
    monkeypatch.setattr(batches, "_SHEETS_PER_ROUND", 3)
    unbroken = batches.Batches(1, [real_page])
    firsts = [next(unbroken.of_round(number)) for number in range(4)]
    resumed = next(batches.Batches(1, [real_page]).of_round(3))
    assert resumed.patches.planes.shape[1] == PLANES
    for first, again in zip(firsts[3], resumed, strict=True):
        assert all(map(np.array_equal, first[:3], again[:3])) and first.phrases == again.phrases
    assert not np.array_equal(firsts[2].patches.planes, resumed.patches.planes)


def test_a_missing_font_names_its_cure():
    with pytest.raises(SystemExit, match=r"NoSuchFont is missing.*training/packages\.txt"):
        fonts.font_file("NoSuchFont")
