"""Finds an engine's confusions on a page: in an unfamiliar typeface it often takes one letter for another."""

from collections import Counter
from collections.abc import Iterable

from inkwise.ocr.lexicon import Lexicon

# How many words a confusion must explain: a count, and a share of the words that have the letter.
_FEWEST_WORDS, _LEAST_SHARE = 4, 0.06
_SHORTEST, _MOST_WORDS = 4, 150
_MOST_DOUBT = 0.6


def confusions(words: Iterable[str], lexicon: Lexicon) -> dict[tuple[str, str], float]:
    """Map each frequent confusion (read, meant) to the share of `read`'s probability that `meant` gets."""
    distinct = [
        word for word in dict.fromkeys(map(str.lower, words)) if len(word) >= _SHORTEST and word.isalpha()
    ]
    sample = distinct[:: len(distinct) // _MOST_WORDS + 1]
    corrected: Counter[tuple[str, str]] = Counter()
    for word in sample:
        if not lexicon.has(word):
            corrected.update(lexicon.corrections(word))
    having = Counter(letter for word in sample for letter in set(word))
    return {
        (read, meant): min(_MOST_DOUBT, 3 * count / having[read])
        for (read, meant), count in corrected.items()
        # The long s has rules of its own.
        if count >= max(_FEWEST_WORDS, _LEAST_SHARE * having[read]) and (read, meant) != ("f", "s")
    }
