"""A few of a region's lines, and what each candidate has read on them."""

from collections.abc import Sequence
from dataclasses import replace

from inkwise.analysis.text_regions import first_lines
from inkwise.model.reading import Reading
from inkwise.render.detectors.text_line import TextLine
from inkwise.render.recipe import Plan, Recipe
from inkwise.scoring.accuracy import line_accuracies
from inkwise.search.context import Context
from inkwise.search.raw_scan import RawScan

Candidate = Recipe | Plan | RawScan


class LineSample:
    def __init__(self, context: Context, lines: Sequence[TextLine]) -> None:
        """`lines` are in the order in which to read them."""
        self._context, self._lines = context, lines
        self._readings: dict[Candidate, list[Reading]] = {}

    def accuracies(self, candidates: Sequence[Candidate], letters: int) -> list[float]:
        """Of each, on as many lines as hold that many letters. Whoever has read a line is its witness."""
        lines = self.lines(letters)
        caught_up = self._context.session.each(lambda one: self._read(one, lines), candidates)
        self._readings.update(zip(candidates, caught_up, strict=True))
        by_line = [
            {one: done[index] for one, done in self._readings.items() if index < len(done)}
            for index in range(len(lines))
        ]
        return line_accuracies(by_line, candidates, self._context.score_words)

    def lines(self, letters: int) -> Sequence[TextLine]:
        return first_lines(self._lines, letters)

    def reading(self, candidate: Candidate) -> Reading:
        """All that it has read so far. The boxes mean nothing."""
        return Reading(lines=tuple(line for reading in self._readings[candidate] for line in reading.lines))

    def line_readings(self, recipe: Recipe) -> list[tuple[TextLine, Reading]]:
        return list(zip(self._lines, self._readings[recipe], strict=False))

    def in_a_mirror(self, recipe: Recipe, line: TextLine) -> Reading:
        [crop] = self._context.canvas.parts(recipe, [line.box])
        return self._context.session.line(replace(line, slope=-line.slope).levelled(crop[:, ::-1].copy()))

    def _read(self, candidate: Candidate, lines: Sequence[TextLine]) -> list[Reading]:
        canvas, done = self._context.canvas, self._readings.get(candidate, [])
        unread = lines[len(done) :]
        if not unread:
            return done
        if isinstance(candidate, RawScan):
            crops = [canvas.scan.grey()[line.box.slices] for line in unread]
        elif isinstance(candidate, Plan):
            bitmap = canvas.render(candidate)
            crops = [bitmap[line.box.scaled(candidate.base.scale).slices] for line in unread]
        else:
            crops = canvas.parts(candidate, [line.box for line in unread])
        return done + [
            self._context.session.line(line.levelled(crop)) for line, crop in zip(unread, crops, strict=True)
        ]
