"""What each effort may spend. Budgets count letters and readings, never seconds."""

from dataclasses import dataclass

from inkwise.search.race import Round


@dataclass(frozen=True)
class Budget:
    candidates: int
    rounds: tuple[tuple[float, int], ...]  # the share of the region's letters read, and who stays in
    good_enough: float  # expected accuracy past which nothing more is tried
    finalists: tuple[int, ...] = ()  # whole-page readings: at first, on a doubtful page, behind the scan
    slow_methods: bool = False
    votes: bool = False

    def rounds_for(self, letters: int) -> list[Round]:
        """A short page still gets enough lines to judge by, and a newspaper no more than it needs."""
        return [Round(round(share * min(max(letters, 600), 4000)), stay) for share, stay in self.rounds]


BUDGETS = {
    "fast": Budget(candidates=4, rounds=((0.1, 2), (0.25, 1)), good_enough=0.95),
    "standard": Budget(candidates=9, rounds=((0.1, 6),), good_enough=0.965, finalists=(2, 4, 6)),
    "best": Budget(
        candidates=20,
        rounds=((0.12, 9),),
        good_enough=0.985,
        finalists=(4, 8, 12),
        slow_methods=True,
        votes=True,
    ),
}
