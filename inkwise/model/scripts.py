"""What is particular to some writing systems."""

import unicodedata
from typing import Literal

import regex

_CHINESE_AND_JAPANESE = (
    r"\p{Han}\p{Bopomofo}\p{Hiragana}\p{Katakana}\p{Block=Hiragana}\p{Block=Katakana}"
    r"\p{Block=CJK_Symbols_and_Punctuation}\p{Block=CJK_Compatibility}\p{Block=CJK_Compatibility_Forms}"
    r"\p{Block=Halfwidth_and_Fullwidth_Forms}"
)
_SOUTH_EAST_ASIAN = r"\p{Thai}\p{Lao}\p{Myanmar}\p{Khmer}\p{Line_Break=Complex_Context}"
_UNSPACED = regex.compile(rf"[[{_CHINESE_AND_JAPANESE}{_SOUTH_EAST_ASIAN}]--[\p{{Hangul}}\s]]", regex.V1)
_RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")
_HANGUL = regex.compile(r"\p{Hangul}")

Direction = Literal["ltr", "rtl", "ttb"]


def is_unspaced(text: str) -> bool:
    """Whether it has a character of a script that puts no spaces between its words."""
    return not text.isascii() and bool(_UNSPACED.search(text))


def with_round_s(text: str) -> str:
    """Replaces the long s by the round one, which a search would type."""
    return text.replace("ſ", "s").replace("ﬅ", "st")


def is_hangul(text: str) -> bool:
    return not text.isascii() and bool(_HANGUL.search(text))


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and bool(_RIGHT_TO_LEFT.search(text))


def is_right_to_left(text: str) -> bool:
    """Whether most of its letters are right-to-left ones."""
    kinds = [unicodedata.bidirectional(char) for char in text]
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def characters(text: str) -> list[str]:
    """Splits into each character of an unspaced script with its marks, and each run of anything else."""
    found: list[str] = []
    for char in text:
        is_mark = unicodedata.category(char)[0] == "M"
        if found and (is_mark or not (is_unspaced(char) or is_unspaced(found[-1]))):
            found[-1] += char
        else:
            found.append(char)
    return found


def advance(text: str) -> int:
    """The text's rough width, in halves of a Chinese character."""
    spacing = (char for char in text if unicodedata.category(char) != "Mn")
    return max(1, sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing))
