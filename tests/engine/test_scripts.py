"""Scripts without spaces, columns, and languages with several spellings."""

from difflib import SequenceMatcher
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest

import inkwise
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import characters
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.ocr.tesseract.in_process import TesseractInProcess
from inkwise.ocr.tesseract.languages import data_folder
from inkwise.reading.dictionary_ratio import line_ratio
from tests.drawn_pages import text_page, word_f1
from tests.files.outside_tools import pdf_text
from tests.script_pages import script_page


def likeness(got, truth):
    """Spaces count, and line ends don't."""
    return SequenceMatcher(None, "".join(got.split("\n")), "".join(truth.split("\n")), autojunk=False).ratio()


@cache
def set_upright(lang):
    pixels, truth = script_page(lang)
    return inkwise.binarize(np.rot90(pixels, 2), lang=lang, effort="fast", rotate=True, text="txt"), truth


@pytest.mark.parametrize("lang", ["jpn", "kor", "tha", "jpn_vert"])
def test_a_page_upside_down_is_turned_scored_and_spaced(lang):
    result, truth = set_upright(lang)
    assert set(result.report.flags) - {"no_dictionary", "dpi_assumed"} == {"rotated"}
    assert "turn=180" in result.report.recipe
    assert result.report.score > 0.85
    assert likeness(result.text, truth) > 0.9


@pytest.mark.parametrize("lang", ["jpn", "kor", "tha", "jpn_vert"])
def test_every_text_format_has_the_same_spaces(lang, tmp_path):
    result, _ = set_upright(lang)
    for suffix in ("hocr", "xml", "pdf"):
        result.save(tmp_path / f"page.{suffix}")
    hocr, alto = (ElementTree.parse(tmp_path / name).iter() for name in ("page.hocr", "page.xml"))
    words = result.text.split()
    assert [node.text for node in hocr if node.get("class") == "ocrx_word"] == words
    assert [node.get("CONTENT") for node in alto if node.tag.endswith("String")] == words
    assert sorted(pdf_text(tmp_path / "page.pdf").split()) == sorted(words)


def test_columns_are_upright_and_find_their_model():
    pixels, truth = script_page("jpn_vert")
    result = inkwise.binarize(pixels, lang="jpn", method="otsu", rotate=True, text="txt")
    assert result.image.shape == pixels.shape
    assert "rotated" not in result.report.flags
    assert likeness(result.text, truth) > 0.95
    first = result.report.reading.lines[0]
    assert first.is_column
    assert first.box.x > 0.7 * pixels.shape[1]
    assert likeness(inkwise.binarize(pixels, lang="jpn", method="otsu").text, truth) > 0.95


def test_the_tesseract_program_spaces_alike():
    pixels, truth = script_page("tha")
    assert likeness(open_reader("pytesseract", "tha", True).read(pixels).text, truth) > 0.97


def by_character(text, confidence=0.95):
    words = (
        Word(text=one, box=Box(30 * place, 0, 30, 30), confidence=confidence, joined=place > 0)
        for place, one in enumerate(characters(text))
    )
    return Reading(lines=(Line(words=tuple(words)),))


def test_the_papers_ratio_cuts_thai_into_words():
    lexicon = Lexicon("tha")
    assert line_ratio(by_character("แผนที่เก่าจำนวนมาก"), lexicon) == 1
    assert line_ratio(by_character("ฆฏฐฑฒฬฮฆฏ"), lexicon) == 0
    assert line_ratio(by_character("町の図書館"), Lexicon("jpn+eng")) == 1


def test_the_dictionary_is_that_of_the_models_script():
    assert [Lexicon(lang).knows("библиотека") for lang in ("srp", "srp_latn")] == [True, False]
    assert Lexicon("srp_latn").knows("biblioteka")


def test_every_variant_of_a_language_counts_once():
    assert all(map(Lexicon("eng").knows, ("harbor", "harbour")))
    assert Lexicon("fra").tags == ("fr_FR",)


def test_joiners_and_compatibility_forms_do_not_hide_a_word():
    assert Lexicon("tha").knows("จำนวน")
    assert all(map(Lexicon("eng").knows, ("shelf\u200cful", "harbor²", "harbor™")))
    assert Lexicon("zzz", ["می\u200cروم"]).knows("میروم")
    assert Lexicon("zzz", ["میروم"]).knows("می\u200cروم")


@pytest.mark.parametrize("stored", ["Plain.traineddata", "script/Plain.traineddata"])
@pytest.mark.parametrize("lang", ["script/Plain", "Plain+eng"])
def test_a_scripts_model_is_found_by_either_name(stored, lang, tmp_path, monkeypatch):
    (tmp_path / "script").mkdir()
    (tmp_path / stored).symlink_to(data_folder("eng") / "eng.traineddata")
    monkeypatch.setenv("INKWISE_TESSDATA", str(tmp_path))
    pixels, truth = text_page(lines=1, width=500)
    assert word_f1(TesseractInProcess(lang).read(pixels).text, truth) > 90
