"""The long s of old print, which engines that were taught on modern type read as f."""

import re
from collections.abc import Iterable
from itertools import islice, product

from inkwise.ocr.lexicon import Lexicon

_MAY_BE_LONG = re.compile(r"f(?=[^\W\d_]|-$)")  # it never ends a word
_SHORT_WITHIN = re.compile(r"s(?=[^\W\d_])")
_NO_PLACE_FOR_F = re.compile(r"f(?=[cpqmt])")
_NO_PLACE_FOR_LONG_S = re.compile(r"ſ(?=[bfr])|fſ")
_FEWEST_SIGNS, _SIGNS_TO_SHORT = 3, 0.25
_MOST_SPELLINGS = 16


def has_long_s(words: Iterable[str], lexicon: Lexicon) -> bool:
    """Whether many words need an s for their f, and few have a short s within them."""
    signs = short = 0
    for word in words:
        short += bool(_SHORT_WITHIN.search(word))
        if "ſ" in word or (not lexicon.tags and _NO_PLACE_FOR_F.search(word)):
            signs += 1
        elif len(word) > 2 and "f" in word and not lexicon.has(word):
            signs += any(map(lexicon.has, with_long_s(word)))
    return signs >= max(_FEWEST_SIGNS, _SIGNS_TO_SHORT * short)


def with_long_s(text: str) -> list[str]:
    """Each other way to read its f's."""
    first, *rest = _MAY_BE_LONG.split(text)
    ways = islice(product("ſf", repeat=len(rest)), min(_MOST_SPELLINGS, 2 ** len(rest) - 1))
    return [first + "".join(map(str.__add__, way, rest)) for way in ways]


def places(text: str) -> tuple[int, int, int]:
    """Its f's that may be long s's, those of them where an f is rare, and its misplaced long s's."""
    patterns = _MAY_BE_LONG, _NO_PLACE_FOR_F, _NO_PLACE_FOR_LONG_S
    kept, rare, misplaced = (len(pattern.findall(text)) for pattern in patterns)
    return kept, rare, misplaced
