"""Whole-page readings, since a layout step can drop text that lines don't show."""

from collections.abc import Sequence

from inkwise.geometry.affine import Scale
from inkwise.model.pixels import Bitmap
from inkwise.model.reading import Reading
from inkwise.render.recipe import Plan
from inkwise.scoring.accuracy import WordScores, accuracies, legibility, word_count
from inkwise.scoring.voting import vote
from inkwise.search.context import Context
from inkwise.search.level_reading import read_level
from inkwise.search.raw_scan import RawScan

Finalist = Plan | RawScan


class PageRanking:
    """Each reading is scored with all the others, and with the second engine's testimony if there is one."""

    def __init__(self, context: Context, testimony: Reading | None = None) -> None:
        self._context, self.testimony = context, testimony
        self.readings: dict[Finalist, Reading] = {}
        self.scores: dict[Finalist, float] = {}
        self.voted = Reading()
        self._words: list[WordScores] = []

    def read(self, finalists: Sequence[Finalist]) -> None:
        unread = [one for one in dict.fromkeys(finalists) if one not in self.readings]
        if not unread:
            return
        readings = self._context.session.each(lambda one: read_whole(self._context, one), unread)
        self.readings.update(zip(unread, readings, strict=True))
        self._words = self._context.score_words(list(self.readings.values()), True, self.testimony)
        own = self._words[: len(self.readings)]
        self.scores = dict(zip(self.readings, accuracies(own), strict=True))
        self.voted = vote(*self.led_by(max(self.scores, key=self.scores.__getitem__)))
        # Text that only the witness has read counts as there to be read.
        self.scores = dict(zip(self.readings, accuracies(own, word_count(self.voted)), strict=True))

    def voted_with(self, testimony: Reading) -> Reading:
        """With that testimony in place of its own."""
        readings = [self.readings[one] for one in sorted(self.scores, key=lambda one: -self.scores[one])]
        return vote([*readings, testimony], self._context.score_words(readings, True, testimony))

    def led_by(self, leader: Finalist) -> tuple[list[Reading], list[WordScores]]:
        """The readings and their words' chances: the leader's, the others' by score, and the witness's."""
        finalists = list(self.readings)
        order = sorted(
            range(len(finalists)), key=lambda i: (finalists[i] != leader, -self.scores[finalists[i]])
        )
        readings = [self.readings[finalists[index]] for index in order]
        words = [self._words[index] for index in order]
        if self.testimony is None:
            return readings, words
        return [*readings, self.testimony], [*words, self._words[-1]]

    @property
    def plans(self) -> list[Plan]:
        """In the order in which they were read."""
        return [one for one in self.readings if isinstance(one, Plan)]

    @property
    def leader(self) -> Plan:
        return max(self.plans, key=self.scores.__getitem__)

    def is_unread(self, plan: Plan) -> bool:
        tuning = self._context.tuning
        return self.scores[plan] < tuning.partly_read and all(
            legibility([reading]) < tuning.legible for reading in self.readings.values()
        )


def read_whole(context: Context, finalist: Finalist) -> Reading:
    canvas = context.canvas
    if isinstance(finalist, RawScan):
        return read_level(context, context.raw_pixels)
    return read_bitmap(context, canvas.render(finalist))


def read_bitmap(context: Context, bitmap: Bitmap) -> Reading:
    return read_level(context, bitmap).mapped(Scale(context.canvas.frame, context.scale).box_back)
