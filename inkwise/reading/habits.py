"""An engine's habits on a page: in an unfamiliar typeface it takes one letter for another again and again."""

from collections import Counter
from collections.abc import Iterable

from inkwise.ocr.lexicon import Lexicon

_FEWEST_WORDS, _LEAST_SHARE = (
    4,
    0.06,
)  # that a habit must mend; the share is of the words that have the letter
_SHORTEST, _MOST_WORDS = 4, 150
_MOST_DOUBT = 0.6


def habits(words: Iterable[str], lexicon: Lexicon) -> dict[tuple[str, str], float]:
    """By a letter as read and one that it often stands for, the share of its probability to grant that."""
    distinct = [
        word for word in dict.fromkeys(map(str.lower, words)) if len(word) >= _SHORTEST and word.isalpha()
    ]
    sample = distinct[:: len(distinct) // _MOST_WORDS + 1]
    mended: Counter[tuple[str, str]] = Counter()
    for word in sample:
        if not lexicon.has(word):
            mended.update(lexicon.corrections(word))
    having = Counter(letter for word in sample for letter in set(word))
    return {
        (read, meant): min(_MOST_DOUBT, 3 * count / having[read])
        for (read, meant), count in mended.items()
        # The long s has rules of its own.
        if count >= max(_FEWEST_WORDS, _LEAST_SHARE * having[read]) and (read, meant) != ("f", "s")
    }
