"""Choosing words by every engine's likelihood."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.segmentation import PageLine
from inkwise.ocr.alphabet import Alphabet
from inkwise.ocr.direction import reordered
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.likelihood import Query, losses
from inkwise.ocr.line_reading import LineReading
from inkwise.reading.candidates import Source, candidates
from inkwise.reading.long_s import has_long_s
from inkwise.reading.words import choose

ASCII = "".join(map(chr, range(32, 127)))
ALPHABETS = {
    "tesseract": Alphabet({sign: [ord(sign)] for sign in ASCII + "„"}),
    "ppocr": Alphabet({sign: [ord(sign)] for sign in ASCII + "±≤ñ"}),
}
SERIF = Path("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf")


def source(engine, text):
    """A word that ends in ? was read with little confidence."""
    words = [(word.rstrip("?"), 0.4 if "?" in word else 0.99, 0, 1) for word in text.split()]
    return Source(engine, LineReading.of_words(words, ALPHABETS[engine]))


def chosen(*sources, lang="eng"):
    line = PageLine(0, np.array([[0.0, 20], [400, 20]]), 15, 5)
    return choose(candidates({line: sources}, Lexicon(lang), pytest.fail))


def text_of(*sources):
    return " ".join(choice.text for choice in chosen(*sources) if choice.text)


def test_the_likelihood_is_that_of_ctc():
    frames = np.random.default_rng(0).dirichlet(np.ones(3), 4).astype(np.float32)
    reading = LineReading.of(frames, 0, Alphabet({"a": [1], "b": [2]}))
    totals = {}
    for path in np.ndindex(3, 3, 3, 3):
        text = "".join(" ab"[code] for at, code in enumerate(path) if code and path[at - 1 : at] != (code,))
        totals[text] = totals.get(text, 0) + frames[range(4), path].prod()
    texts = ["", "a", "ab", "aa", "bab"]
    found = losses([Query(reading, text) for text in texts])
    assert found == pytest.approx([-np.log(totals[text]) for text in texts], abs=0.02)


def test_a_sure_reading_mends_a_doubtful_one_whichever_engine_made_it():
    one, other = "paid 1256? to the mill", "paid 1250 to the rnill?"
    for first, second in ((one, other), (other, one)):
        assert text_of(source("tesseract", first), source("ppocr", second)) == "paid 1250 to the mill"


def test_the_dictionary_overrules_no_clear_name_or_figure():
    rows = ["Mr Hause and Mrs Tailer paid 10 pounds to the", "clerk of Bridgs for lot 1O5 and lot B00K."]
    words = inkwise.binarize(printed(rows), text="txt").text.split()
    assert {"Hause", "Tailer", "10", "Bridgs"} <= set(words)


@pytest.mark.parametrize(
    ("tesseract", "ppocr", "right"),
    [
        ("the „Wotan sailed", "the Wotan sailed", "the „Wotan sailed"),
        ("within +0.02 mm", "within ±0.02 mm", "within ±0.02 mm"),
        ("at most <200 mg", "at most ≤200 mg", "at most ≤200 mg"),
        ("from Mufioz today", "from Muñoz today", "from Muñoz today"),
    ],
)
def test_an_engine_has_no_say_on_what_it_cannot_write(tesseract, ppocr, right):
    assert text_of(source("tesseract", tesseract), source("ppocr", ppocr)) == right


def test_the_readings_decide_a_words_case():
    assert text_of(*[source("tesseract", "Orange")] * 2, source("ppocr", "orange")) == "Orange"
    assert text_of(*[source("tesseract", "orange")] * 2, source("ppocr", "Orange")) == "orange"


def test_words_that_one_reading_joins_or_splits_come_once():
    assert (
        text_of(source("tesseract", "alot? of wa? ter?"), source("ppocr", "a lot of water"))
        == "a lot of water"
    )


def test_disagreement_lowers_the_confidence():
    agreed, disputed = (
        chosen(source("tesseract", "9731"), source("ppocr", one))[0] for one in ("9731", "9181")
    )
    assert agreed.confidence > 0.9 > disputed.confidence


@pytest.mark.parametrize("written", ["Men<en", "Menc<en", "Menc<hen", "Men<hen"])
def test_a_ligatures_placeholder_is_spelt_out(written):
    alphabet = Alphabet({sign: [ord(sign)] for sign in ASCII}, {"<": "ch"})
    assert "".join(letter for letter, *_ in alphabet.decode(list(map(ord, written)))) == "Menchen"


def test_right_to_left_text_is_reversed_but_not_its_numbers():
    assert reordered("שלום 12.5 עולם") == "םלוע 12.5 םולש"
    assert reordered(reordered("سال ۱۳۹۹ بود")) == "سال ۱۳۹۹ بود"


def test_the_long_s_is_told_from_the_page():
    lexicon = Lexicon("eng")
    assert has_long_s("the houfe was fo fmall that his fifter muft go".split(), lexicon)
    assert not has_long_s("the first of these fine offers must surely suffice for fome".split(), lexicon)


def printed(rows, size=34):
    page = Image.new("L", (30 * size, size * (2 * len(rows) + 2)), 235)
    ImageDraw.Draw(page).text(
        (size, size), "\n".join(rows), 25, ImageFont.truetype(SERIF, size), spacing=size * 0.7
    )
    return np.asarray(page)


def test_the_long_s_is_read_and_only_plain_text_loses_it(tmp_path):
    rows = [
        "The houſe of his ſiſter was ſo ſmall",
        "that ſhe muſt often ſleep before the fire,",
        "and her ſervant found no reſt in the ſummer.",
    ]
    result = inkwise.binarize(printed(rows), method="otsu", text="txt")
    assert [line.text for line in result.report.reading.lines] == rows
    assert result.text.split() == " ".join(rows).replace("ſ", "s").split()


def test_signs_and_accents_reach_the_text():
    rows = [
        "The gauge holds ±0.02 and the load is ≤200 for Muñoz,",
        "who sent a lot of it from Zürich to Málaga.",
    ]
    assert inkwise.binarize(printed(rows), text="txt").text.split() == " ".join(rows).split()
