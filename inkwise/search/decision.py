"""What a search hands back."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.model.report import Comparison, ScoreKind, TextSource, Trial
from inkwise.render.recipe import Plan


@dataclass(frozen=True)
class Decision:
    """The plan, and the evidence for it."""

    plan: Plan
    score: float | None = None
    score_kind: ScoreKind = "none"
    dictionary_ratio: float | None = None
    dictionaries: tuple[str, ...] = ()
    trials: tuple[Trial, ...] = ()
    flags: tuple[str, ...] = ()
    sample_lines: tuple[Box, ...] = ()
    pictures: tuple[Box, ...] = ()
    lost: tuple[Box, ...] = ()
    comparison: Comparison | None = None
    reading: Reading | None = None
    text_source: TextSource | None = None

    def but(self, **changes: Any) -> "Decision":
        return replace(self, **changes)

    def flagged(self, **flags: object) -> "Decision":
        """Adds each flag whose value is true."""
        return replace(self, flags=(*self.flags, *(flag for flag, holds in flags.items() if holds)))

    def mapped(self, place: Callable[[Box], Box]) -> "Decision":
        """Moves every box but the plan's."""
        comparison = self.comparison and self.comparison.model_copy(
            update={"lines": tuple(map(place, self.comparison.lines))}
        )
        return replace(
            self,
            sample_lines=tuple(map(place, self.sample_lines)),
            pictures=tuple(map(place, self.pictures)),
            lost=tuple(map(place, self.lost)),
            comparison=comparison,
            reading=self.reading and self.reading.mapped(place),
        )
