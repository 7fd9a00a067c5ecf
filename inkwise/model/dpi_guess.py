"""The resolution that is assumed for a document's scans of one size, where their files state none."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

_SAME_SIZE = 1.12  # a scanner that trims each leaf gives sizes this far apart


class DpiGuess(NamedTuple):
    narrow: int  # the sides in pixels, since a page may lie either way
    long: int
    dpi: float

    def fits(self, size: Sequence[int]) -> bool:
        sides = zip(sorted(size), (self.narrow, self.long), strict=True)
        return all(max(pair) <= _SAME_SIZE * min(pair) for pair in sides)


def guess_for(size: Sequence[int], guesses: Iterable[DpiGuess]) -> float | None:
    return next((guess.dpi for guess in guesses if guess.fits(size)), None)
