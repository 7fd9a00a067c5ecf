"""Word F1 over bags of words: order, case and punctuation don't count; accents do."""

import re
import unicodedata
from collections import Counter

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


def bag(text: str) -> Counter[str]:
    folded = unicodedata.normalize("NFKC", modernized(text)).casefold()
    return Counter(word for word in re.split(r"[\W_]+", folded) if word)


def word_f1(read: str, truth: str) -> float:
    """In percent."""
    ours, theirs = bag(read), bag(truth)
    total = ours.total() + theirs.total()
    return 200 * (ours & theirs).total() / total if total else 0.0
