import codecs
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inkwise import InputError, OptionError
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.word_lists import parse_word_list, read_word_list
from inkwise.reading.dictionary_ratio import line_ratio

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def reading(*rows, confidence=0.5):
    def words(row):
        return tuple(Word(text=text, box=Box(0, 0, 1, 1), confidence=confidence) for text in row.split())

    return Reading(lines=tuple(Line(words=words(row)) for row in rows))


@seeded
@given(
    st.lists(st.text("abcxyzÄéüßçœ'-", min_size=1, max_size=9), min_size=1, max_size=8),
    st.sampled_from(ENCODINGS),
    st.sampled_from(["\n", "\r\n", "\r", " \r\n\r\n"]),
    st.sampled_from(["NFC", "NFD"]),
)
def test_a_word_list_loads_alike_however_it_was_saved(words, encoding, newline, form):
    text = unicodedata.normalize(form, "# list" + newline + newline.join(words) + newline)
    assert parse_word_list(text.encode(encoding)) == tuple(sorted(set(words)))


@seeded
@given(st.binary(max_size=40))
def test_any_bytes_are_words_or_a_refusal(data):
    try:
        assert all(word and word == word.strip() for word in parse_word_list(data))
    except InputError as error:
        assert "UTF-8" in str(error)


@pytest.mark.parametrize(
    "data",
    [
        2 * (codecs.BOM_UTF8 + "Łódź\nNew York\n".encode()),
        '"Łódź"\r\n"New York"\r\n'.encode(),
        "Łódź;;\n;;\n\tNew York;;\n".encode(),
        "# towns, sorted\nŁódź  # once Lodz; see file\nNew York".encode(),
    ],
)
def test_joined_files_comments_and_one_column_of_a_spreadsheet(data):
    assert parse_word_list(data) == ("New", "York", "Łódź")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("Brno\r\nDvořák\r\n".encode("cp1250"), r"UTF-16 \(line 2"),
        ("Müller\n".encode("cp1252"), r"UTF-16 \(line 1"),
        ("Müller\nBach\n".encode() + "cœur\n".encode("cp1252"), r"UTF-16 \(line 3"),
        ("Müller\n".encode() + "Bach\n".encode("utf-16"), r"UTF-16 \(line 2"),
        ("Müller\r\n".encode("utf-16") + b"Bach\r\n", r"UTF-16 \(line 2"),
        (b"name,born\nSmythe,1820\n", r"several columns \(line 1: 'name,born'"),
        (b'Smythe\n"Quenby";"York"\n', r"several columns \(line 2"),
        (b"Smythe\t12\n", "several columns"),
    ],
)
def test_a_list_that_could_be_misread_is_refused_by_its_line(data, cause):
    with pytest.raises(InputError, match=f"{cause}.*save it as UTF-8, with one word on each line"):
        parse_word_list(data)


def test_a_missing_or_binary_list_is_refused(tmp_path):
    with pytest.raises(InputError, match="can't be read"):
        read_word_list(tmp_path / "none.txt")
    with pytest.raises(InputError, match="not plain text"):
        parse_word_list(b"PK\x03\x04\x14\x00\x06\x00")


@pytest.mark.parametrize("token", ["Harbor,", "“HARBOR”", "(well-known)", "don’t", "ﬁrst", "houſe", "a"])
def test_punctuation_case_and_old_letters_do_not_hide_a_word(token):
    assert Lexicon("eng").knows(token)


@pytest.mark.parametrize("token", ["harbxr", "x", "123", "", "...", "a\0b"])
def test_what_hunspell_lets_through_is_no_word(token):
    assert not Lexicon("eng").knows(token)


def test_own_words_and_the_sites_folder_count(tmp_path, monkeypatch):
    monkeypatch.setenv("INKWISE_DICTIONARIES", str(tmp_path))
    assert not Lexicon("eng").knows("Zwolqe")
    (tmp_path / "towns.txt").write_text("zwolqe\n")
    lexicon = Lexicon("eng", ["Qwyn"])
    assert lexicon.knows("Zwolqe,")
    assert lexicon.knows("QWYN")
    monkeypatch.setenv("INKWISE_DICTIONARIES", str(tmp_path / "gone"))
    with pytest.raises(OptionError, match="no folder"):
        Lexicon("eng")


def test_edit_distance_forgives_long_words_only():
    exact, one, two = (Lexicon("eng", edit_distance=distance) for distance in range(3))
    assert [lexicon.knows("committxe") for lexicon in (exact, one, two)] == [False, True, True]
    assert [lexicon.knows("cornmittxe") for lexicon in (exact, one, two)] == [False, False, True]
    assert not two.knows("txe")


def test_the_papers_ratio():
    lexicon = Lexicon("eng")
    assert line_ratio(reading("water xqzzk"), lexicon) == 0.5
    assert line_ratio(reading("the com-", "mittee, met"), lexicon) == 1
    assert line_ratio(reading("the xqz-"), lexicon) == 1
    assert line_ratio(Reading(), lexicon) == 0


def test_confidence_stands_in_for_a_missing_dictionary():
    lexicon = Lexicon("zzz")
    assert [line_ratio(reading("xqz", confidence=level), lexicon) for level in (0.9, 0.4)] == [1, 0]
