"""What each effort may spend. Budgets count letters and readings, never seconds."""

from dataclasses import dataclass

_SHORT = 900  # letters


@dataclass(frozen=True)
class Budget:
    candidates: int
    sample: float  # the share of a region's letters that each of them reads
    good_enough: float  # expected accuracy past which nothing more is tried
    finalists: tuple[int, ...] = ()  # pages read: at first, if doubtful, if far behind the scan
    slow_methods: bool = False
    votes: bool = False

    def sample_for(self, letters: int) -> int:
        """A short page still gets enough lines to judge by, and a newspaper no more than it needs."""
        return round(self.sample * min(max(letters, 600), 6000))

    def finalists_for(self, letters: int) -> tuple[int, int, int]:
        """On a short page one word decides more, so a further reading pays, and costs little."""
        first, doubtful, behind = self.finalists
        return first, doubtful + (letters < _SHORT), behind


BUDGETS = {
    "fast": Budget(candidates=9, sample=0.08, good_enough=0.96),
    "standard": Budget(candidates=9, sample=0.08, good_enough=0.96, finalists=(2, 3, 9)),
    "best": Budget(
        candidates=20, sample=0.1, good_enough=0.98, finalists=(4, 9, 13), slow_methods=True, votes=True
    ),
}
