"""Word F1, in any order or in the transcription's. Case and punctuation don't count; accents do."""

import re
import unicodedata
from collections import Counter
from itertools import pairwise

from rapidfuzz.distance import LCSseq

# Diplomatic transcriptions keep letter forms (most from MUFI's private range) that no OCR model writes.
_FORMS_OF = {
    "ch": "\uf502", "ck": "\ueec4", "ct": "\ueec5", "tz": "\ueedc", "ll": "\uf4f9", "ta": "\uf537",
    "si": "\ueba2", "sp": "\ueba5", "ss": "\ueba6", "ssi": "\ueba7", "st": "\ueada",
    "as": "\uf532", "is": "\uf533", "us": "\uf534", "Qu": "\uf535",
    "m": "\uf519", "q": "\ue8bf\uf50d\uf50e", "r": "\ua75b", "\u0308": "\u0364",
    "ä": "\ue42c\u04d3", "Ä": "\u04d2", "ö": "\ue644\u04e7", "ü": "\ue72b",
    "е": "ѣ", "Е": "Ѣ", "и": "ії", "И": "ІЇ", "ф": "ѳ", "Ф": "Ѳ",
}  # fmt: skip
_PLAIN = {ord(form): plain for plain, forms in _FORMS_OF.items() for form in forms}


def modernized(text: str) -> str:
    return text.translate(_PLAIN)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", _folded(text))


def letter_pairs(text: str) -> list[str]:
    """Stands in for words in scripts that have no spaces, or whose vowels are marks."""
    letters = (sign for sign in _folded(text) if unicodedata.category(sign).startswith(("L", "M", "N")))
    return list(map("".join, pairwise(letters)))


def bag(text: str) -> Counter[str]:
    return Counter(words(text))


def word_f1(read: str, truth: str, by_letters: bool = False, in_order: bool = False) -> float:
    """In percent. With `in_order`, only words that come in the truth's order count as right."""
    ours, theirs = map(letter_pairs if by_letters else words, (read, truth))
    right = LCSseq.similarity(ours, theirs) if in_order else (Counter(ours) & Counter(theirs)).total()
    return 200 * right / (len(ours) + len(theirs)) if right else 0.0


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", modernized(text)).casefold()
