"""What each effort may spend. Budgets count letters and readings, never seconds."""

from dataclasses import dataclass

from inkwise.search.race import Round

_SHORT = 900  # letters


@dataclass(frozen=True)
class Budget:
    candidates: int
    rounds: tuple[tuple[float, int], ...]  # the share of the region's letters read, and who stays in
    good_enough: float  # expected accuracy past which nothing more is tried
    finalists: tuple[int, ...] = ()  # pages read: at first, if doubtful, if far behind the scan
    slow_methods: bool = False
    votes: bool = False

    def rounds_for(self, letters: int) -> list[Round]:
        """A short page still gets enough lines to judge by, and a newspaper no more than it needs."""
        return [Round(round(share * min(max(letters, 600), 6000)), stay) for share, stay in self.rounds]

    def finalists_for(self, letters: int) -> tuple[int, int, int]:
        """On a short page one word decides more, so a further reading pays, and costs little."""
        first, doubtful, behind = self.finalists
        return first, doubtful + (letters < _SHORT), behind


BUDGETS = {
    "fast": Budget(candidates=4, rounds=((0.12, 3), (0.22, 2), (0.32, 1)), good_enough=0.965),
    "standard": Budget(candidates=9, rounds=((0.08, 9),), good_enough=0.96, finalists=(2, 3, 9)),
    "best": Budget(
        candidates=20,
        rounds=((0.1, 20),),
        good_enough=0.98,
        finalists=(4, 9, 13),
        slow_methods=True,
        votes=True,
    ),
}
