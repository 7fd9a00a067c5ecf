import shutil

import cv2
import numpy as np
import pytest

import inkwise
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.ocr.tesseract.languages import data_folder, installed_languages
from tests.drawn_pages import text_page, word_f1

READERS = ["tesserocr", "pytesseract"]


@pytest.mark.parametrize("name", READERS)
def test_words_come_with_their_boxes(name):
    grey, text = text_page(lines=3)
    reading = open_reader(name, "eng", True).read(grey)
    assert word_f1(reading.text, text) > 95
    assert len(reading.lines) == 3
    assert all(grey[word.box.slices].min() < 100 for word in reading.words)


@pytest.mark.parametrize("name", READERS)
def test_the_dictionary_is_really_off(name):
    grey, text = text_page(lines=8, size=14, width=500)
    poor = cv2.GaussianBlur(grey, (0, 0), 1.1)
    on, off = (open_reader(name, "eng", dictionary).read(poor) for dictionary in (True, False))
    assert word_f1(on.text, text) >= word_f1(off.text, text) > 80
    # The dictionary is what makes Tesseract surer of a word that it knows.
    sure = [
        np.mean([word.confidence for word in one.words if word.text in text.split()]) for one in (on, off)
    ]
    assert sure[0] > sure[1] + 0.03


@pytest.mark.parametrize("name", READERS)
def test_an_engine_names_itself(name):
    engine = open_reader(name, "eng+deu", True)
    assert (engine.name, engine.languages) == ("tesseract", ("eng", "deu"))
    assert engine.version.startswith("5.")


@pytest.mark.parametrize("name", READERS)
def test_the_chosen_reader_drives_the_search_and_reads_a_late_text(name, tmp_path, monkeypatch):
    calls, program = tmp_path / "calls", tmp_path / "tesseract"
    calls.touch()
    program.write_text(f'#!/bin/sh\necho "$@" >> "{calls}"\nexec "{shutil.which("tesseract")}" "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    grey, text = text_page(lines=2, width=600)
    result = inkwise.binarize(grey, reader=name, effort="fast")
    assert ("--psm 7" in calls.read_text()) == (name == "pytesseract")
    assert "--psm 3" not in calls.read_text()
    assert word_f1(result.text, text) > 90
    inkwise.binarize(grey, reader=name)
    assert ("--psm 3" in calls.read_text()) == (name == "pytesseract")


def test_a_strip_longer_than_tesseract_allows_is_read_in_tiles():
    strip = np.full((160, 33_500), 232, np.uint8)
    grey, text = text_page(lines=1)
    strip[: grey.shape[0], 32_300:33_200] = grey
    reading = open_reader("tesserocr", "eng", True).read(strip)
    assert word_f1(reading.text, text) > 90
    assert reading.lines[0].box.x > 32_300


def test_a_missing_language_names_its_package():
    with pytest.raises(inkwise.DependencyError, match="tesseract-ocr-xyz-old"):
        inkwise.binarize(text_page()[0], lang="eng+xyz_old")


def test_an_own_model_with_no_dictionary_works_and_says_so(tmp_path, monkeypatch):
    shutil.copy(data_folder("eng") / "eng.traineddata", tmp_path / "house.traineddata")
    (tmp_path / "broken.traineddata").write_bytes(b"not a model")
    monkeypatch.setenv("INKWISE_TESSDATA", str(tmp_path))
    assert "house" in installed_languages()
    grey = text_page(lines=3)[0]
    report = inkwise.binarize(grey, lang="house").report
    assert "no_dictionary" in report.flags
    assert report.dictionary_ratio is None
    assert report.score > 0.8
    assert inkwise.binarize(grey, lang="eng+house", effort="fast").report.dictionaries[0] == "en_US"
    with pytest.raises(inkwise.DependencyError, match="can't load broken"):
        inkwise.binarize(grey, lang="broken")
