"""The score of Rangoni, Shafait and Breuel: the share of a line's characters that are in words."""

from collections.abc import Iterator
from itertools import groupby

from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import is_unspaced
from inkwise.ocr.lexicon import HYPHENS, Lexicon, bare

_SURE = 0.8  # stands in for a dictionary where there is none
_USUAL_PUNCTUATION = 2  # marks around a word that count with it
_LONGEST_UNSPACED_WORD = 10  # characters


def line_ratio(reading: Reading, lexicon: Lexicon) -> float:
    """Return the dictionary ratio of a reading, taken as one line. Spaces don't count."""
    counts = list(_counts(reading, lexicon))
    return sum(good for good, _ in counts) / max(1, sum(length for _, length in counts))


def _counts(reading: Reading, lexicon: Lexicon) -> Iterator[tuple[int, int]]:
    """Yield for each word how many of its characters count as in the dictionary, and its length."""
    head: Word | None = None
    for line in reading.lines:
        words = list(line.words)
        if head:
            tail = words.pop(0)
            joined = head.text[:-1] + tail.text
            # The hyphen may belong to the word, as in "well-known".
            text = joined if lexicon.knows(joined) else head.text + tail.text
            yield _count(text, min(head.confidence, tail.confidence), lexicon)
        head = words.pop() if words and _is_broken(line) else None
        for unspaced, run in groupby(words, key=lambda word: is_unspaced(word.text)):
            if unspaced:
                yield _count_unspaced([word for word in run if bare(word.text)], lexicon)
            else:
                yield from (_count(word.text, word.confidence, lexicon) for word in run)
    # A last half word can't be judged, so it counts neither way.


def _is_broken(line: Line) -> bool:
    last = line.words[-1].text
    return len(last) > 1 and last[-1] in HYPHENS and last[-2].isalpha()


def _count_unspaced(characters: list[Word], lexicon: Lexicon) -> tuple[int, int]:
    """Like `_count`, for a script without spaces: split into words so that the fewest are left out."""
    texts, best = [word.text for word in characters], [0]
    for end, word in enumerate(characters, 1):
        is_sure = word.confidence >= _SURE and not lexicon.covers(word.text)
        starts = range(max(0, end - _LONGEST_UNSPACED_WORD), end - 1)
        known = (best[start] + end - start for start in starts if lexicon.knows("".join(texts[start:end])))
        best.append(max([best[-1] + is_sure, *known]))
    return best[-1], len(characters)


def _count(text: str, confidence: float, lexicon: Lexicon) -> tuple[int, int]:
    letters = len(bare(text))
    is_word = lexicon.knows(text) or (not lexicon.tags and letters > 0 and confidence >= _SURE)
    return (min(len(text), letters + _USUAL_PUNCTUATION) if is_word else 0), len(text)
