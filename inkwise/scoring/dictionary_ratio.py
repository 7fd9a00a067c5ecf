"""The score of Rangoni, Shafait and Breuel: the share of a line's characters that are in words."""

from collections.abc import Iterator

from inkwise.model.reading import Line, Reading, Word
from inkwise.ocr.lexicon import HYPHENS, Lexicon, bare

_SURE = 0.8  # stands in for a dictionary where there is none
_USUAL_PUNCTUATION = 2  # marks around a word that count with it


def line_ratio(reading: Reading, lexicon: Lexicon) -> float:
    """Of a reading taken as one line. Spaces don't count."""
    counts = list(_counts(reading, lexicon))
    return sum(good for good, _ in counts) / max(1, sum(length for _, length in counts))


def _counts(reading: Reading, lexicon: Lexicon) -> Iterator[tuple[int, int]]:
    """For each word, its characters that are in the dictionary and all its characters."""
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
        yield from (_count(word.text, word.confidence, lexicon) for word in words)
    # A last half word can't be judged, so it counts neither way.


def _is_broken(line: Line) -> bool:
    last = line.words[-1].text
    return len(last) > 1 and last[-1] in HYPHENS and last[-2].isalpha()


def _count(text: str, confidence: float, lexicon: Lexicon) -> tuple[int, int]:
    letters = len(bare(text))
    is_word = lexicon.knows(text) or (not lexicon.tags and letters > 0 and confidence >= _SURE)
    return (min(len(text), letters + _USUAL_PUNCTUATION) if is_word else 0), len(text)
