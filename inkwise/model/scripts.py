"""What is particular to some writing systems."""

import re
import unicodedata
from typing import Literal

# Han, kana and Bopomofo, with their punctuation and the full-width forms.
_FULL_WIDTH = (
    "\u2e80-\u2fdf\u3001-\u312f\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff9f\U00020000-\U0003ffff"
)
_SOUTH_EAST_ASIAN = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff"  # Thai, Lao, Myanmar and Khmer
_UNSPACED = re.compile(f"[{_FULL_WIDTH}{_SOUTH_EAST_ASIAN}]")
_HANGUL = re.compile("[\u1100-\u11ff\u3130-\u318f\uac00-\ud7af]")

Direction = Literal["ltr", "rtl", "ttb"]


def is_unspaced(text: str) -> bool:
    """Whether it has a character of a script that puts no spaces between its words."""
    return not text.isascii() and bool(_UNSPACED.search(text))


def is_hangul(text: str) -> bool:
    return not text.isascii() and bool(_HANGUL.search(text))


def is_right_to_left(text: str) -> bool:
    """By most of its letters."""
    kinds = [unicodedata.bidirectional(char) for char in text]
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def characters(text: str) -> list[str]:
    """Each character of an unspaced script with its marks, and each stretch of anything else."""
    found: list[str] = []
    for char in text:
        is_mark = unicodedata.category(char)[0] == "M"
        if found and (is_mark or not (is_unspaced(char) or is_unspaced(found[-1]))):
            found[-1] += char
        else:
            found.append(char)
    return found


def advance(text: str) -> int:
    """About how much of a line it takes, in halves of a Chinese character."""
    spacing = (char for char in text if unicodedata.category(char) != "Mn")
    return max(1, sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing))
