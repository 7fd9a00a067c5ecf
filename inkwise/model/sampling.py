"""Which pages of a document are sampled, and the resolution that is guessed from them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

DPI_SAMPLES = 7  # they are only measured, not read
_SAME_SIZE = 1.12  # a scanner that trims each leaf gives sizes this far apart


def spread_indices(count: int, most: int = 3) -> list[int]:
    """Up to `most` indices, each in the middle of an equal part, so that the covers are not sampled."""
    parts = min(most, count)
    return [(2 * part + 1) * count // (2 * parts) for part in range(parts)]


class DpiGuess(NamedTuple):
    """The resolution of a document's scans of one size, where their files state none."""

    narrow: int  # the sides in pixels, since a page may lie either way
    long: int
    dpi: float

    def fits(self, size: Sequence[int]) -> bool:
        sides = zip(sorted(size), (self.narrow, self.long), strict=True)
        return all(max(pair) <= _SAME_SIZE * min(pair) for pair in sides)


def guess_for(size: Sequence[int], guesses: Iterable[DpiGuess]) -> float | None:
    return next((guess.dpi for guess in guesses if guess.fits(size)), None)
