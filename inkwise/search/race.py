"""Races recipes on a region's lines: few lines for all, more for the leaders."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inkwise.geometry import Array
from inkwise.layout.text_line import TextLine
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.reading import Reading
from inkwise.recipes.recipe import Plan, Recipe
from inkwise.recipes.render import Canvas
from inkwise.search.accuracy import Tally, tally, words_present
from inkwise.search.desk import ReadingDesk
from inkwise.search.regions import first_lines

Entrant = Recipe | None  # None is the scan itself, which runs only as a yardstick and a witness
_HOPELESS = 0.25  # this far behind the leader, no further lines will help


class Round(NamedTuple):
    letters: int  # in all the lines read by the end of the round
    survivors: int


class Standing(NamedTuple):
    recipe: Recipe
    score: float
    lines: int


@dataclass(frozen=True)
class Track:
    """What every race on a page shares."""

    canvas: Canvas
    desk: ReadingDesk
    lexicon: Lexicon

    def read(self, entrant: Entrant, lines: Sequence[TextLine]) -> list[Reading]:
        crops: list[Array]
        if entrant is None:
            crops = [self.canvas.grey()[line.box.slices] for line in lines]
        else:
            crops = self.canvas.parts(entrant, [line.box for line in lines])
        return self.desk.lines([line.levelled(crop) for line, crop in zip(lines, crops, strict=True)])

    def read_page(self, plan: Plan | None) -> Reading:
        """Of a plan's bitmap or of the scan, with boxes in the scan's pixels."""
        if plan is None:
            return self.desk.page(self.canvas.pixels)
        return self.desk.page(self.canvas.render(plan)).mapped(lambda box: box.scaled(1 / plan.base.scale))


class Race:
    def __init__(self, track: Track, lines: Sequence[TextLine]) -> None:
        """`lines` are in the order in which to read them."""
        self._track, self._lines = track, lines
        self._readings: dict[Entrant, list[Reading]] = {}

    @property
    def lines_read(self) -> Sequence[TextLine]:
        return self._lines[: max(map(len, self._readings.values()), default=0)]

    def run(self, recipes: Sequence[Recipe], rounds: Sequence[Round], good_enough: float) -> list[Standing]:
        """The winner first. If the first recipe is good enough, the others follow it unread."""
        opening = self.count_for(rounds[0].letters)
        first = self.heat([None, recipes[0]], opening)[1]
        if first >= good_enough:
            return [Standing(recipes[0], first, opening), *(Standing(other, 0, 0) for other in recipes[1:])]
        running, out = list(recipes), list[Standing]()
        for letters, survivors in rounds:
            count = self.count_for(letters)
            scores = self.heat(running, count)
            ranked = sorted(map(Standing, running, scores, [count] * len(running)), key=lambda s: -s.score)
            keep = sum(standing.score > ranked[0].score - _HOPELESS for standing in ranked[:survivors])
            running, out = [standing.recipe for standing in ranked[:keep]], ranked[keep:] + out
            if keep == 1 or count == len(self._lines):
                break
        return ranked[:keep] + out

    def heat(self, entrants: Sequence[Entrant], count: int) -> list[float]:
        """Each entrant's expected word accuracy on the first `count` lines."""

        def catch_up(entrant: Entrant) -> list[Reading]:
            done = self._readings.get(entrant, [])
            return (
                done + self._track.read(entrant, self._lines[len(done) : count])
                if len(done) < count
                else done
            )

        self._readings.update(zip(entrants, self._track.desk.each(catch_up, entrants), strict=True))
        by_line = [self._tallies(index) for index in range(count)]
        present = sum(words_present(list(tallies.values())) for tallies in by_line)
        return [
            2 * sum(line[entrant].right for line in by_line)
            / max(1, present + sum(line[entrant].read for line in by_line))
            for entrant in entrants
        ]  # fmt: skip

    def count_for(self, letters: int) -> int:
        return len(first_lines(self._lines, letters))

    def readings(self, entrant: Entrant) -> list[Reading]:
        return self._readings[entrant]

    def _tallies(self, index: int) -> dict[Entrant, Tally]:
        readings = {entrant: done[index] for entrant, done in self._readings.items() if index < len(done)}
        return dict(zip(readings, tally(list(readings.values()), self._track.lexicon, False), strict=True))
