"""Races recipes on a few of a region's lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from inkwise.layout.regions import first_lines
from inkwise.layout.text_line import TextLine
from inkwise.model.reading import Reading
from inkwise.ocr.session import OcrSession
from inkwise.recipes.recipe import Recipe
from inkwise.recipes.render import Canvas
from inkwise.scoring.accuracy import WordScores, tally, words_present

Entrant = Recipe | None  # None is the scan itself, which runs only as a yardstick and a witness
_HEAD_START = 0.003  # of each recipe over the next: a few lines are noisy, and the order was measured


class Standing(NamedTuple):
    recipe: Recipe
    score: float
    letters: int  # that the score rests on; 0 if the recipe never ran


class Race:
    def __init__(self, canvas: Canvas, desk: OcrSession, lines: Sequence[TextLine]) -> None:
        """`lines` are in the order in which to read them."""
        self._canvas, self._desk, self._lines = canvas, desk, lines
        self._readings: dict[Entrant, list[Reading]] = {}

    def run(self, recipes: Sequence[Recipe], letters: int, good_enough: float) -> list[Standing]:
        """The winner first. If the first recipe is good enough, the others follow it unread."""
        first = self.heat([None, recipes[0]], letters)[1]
        if first >= good_enough:
            return [Standing(recipes[0], first, letters), *(Standing(other, 0, 0) for other in recipes[1:])]
        scores = self.heat(recipes, letters)
        order = sorted(range(len(recipes)), key=lambda index: _HEAD_START * index - scores[index])
        return [Standing(recipes[index], scores[index], letters) for index in order]

    def heat(self, entrants: Sequence[Entrant], letters: int) -> list[float]:
        """Each entrant's expected word accuracy on the first lines, as many as hold that many letters."""
        lines = self.lines(letters)
        caught_up = self._desk.each(lambda entrant: self._read(entrant, lines), entrants)
        self._readings.update(zip(entrants, caught_up, strict=True))
        by_line = [self._tallies(index) for index in range(len(lines))]
        present = sum(words_present(list(tallies.values())) for tallies in by_line)
        return [
            WordScores.total([line[entrant] for line in by_line]).accuracy(present) for entrant in entrants
        ]

    def lines(self, letters: int) -> Sequence[TextLine]:
        return first_lines(self._lines, letters)

    def reading(self, entrant: Entrant) -> Reading:
        """All that it has read so far. The boxes mean nothing."""
        return Reading(lines=tuple(line for reading in self._readings[entrant] for line in reading.lines))

    def line_readings(self, recipe: Recipe) -> list[tuple[TextLine, Reading]]:
        return list(zip(self._lines, self._readings[recipe], strict=False))

    def in_a_mirror(self, recipe: Recipe, line: TextLine) -> Reading:
        [crop] = self._canvas.parts(recipe, [line.box])
        return self._desk.lines([replace(line, slope=-line.slope)], [crop[:, ::-1].copy()])[0]

    def _read(self, entrant: Entrant, lines: Sequence[TextLine]) -> list[Reading]:
        done = self._readings.get(entrant, [])
        boxes = [line.box for line in lines[len(done) :]]
        if not boxes:
            return done
        grey = self._canvas.grey()
        crops = self._canvas.parts(entrant, boxes) if entrant else [grey[box.slices] for box in boxes]
        return done + self._desk.lines(lines[len(done) :], crops)

    def _tallies(self, index: int) -> dict[Entrant, WordScores]:
        readings = {entrant: done[index] for entrant, done in self._readings.items() if index < len(done)}
        return dict(zip(readings, tally(list(readings.values()), self._desk.lexicon, False), strict=True))
