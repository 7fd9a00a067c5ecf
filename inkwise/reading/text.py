"""The page's text: the readings of its lines, and the words that are chosen from them."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from inkwise.model.segmentation import PageLine
from inkwise.ocr.direction import reordered
from inkwise.ocr.lexicon import tokens
from inkwise.ocr.line_reading import LineReading
from inkwise.reading import line_ink
from inkwise.reading.candidates import Candidates, Source, candidates
from inkwise.reading.line_ink import LineInk
from inkwise.reading.phrases import Phrase, phrases
from inkwise.reading.table import SCAN, LineTable, View, is_legible
from inkwise.reading.words import Choice, choose

_log = logging.getLogger(__name__)
_FAR_BEHIND = 0.5  # of the best reading's sure letters: a reading with fewer is no evidence
_PARTLY_READ, _HARDLY_READ = 0.3, 0.12  # the least confidence of a reading, and of its words
_CERTAIN = 0.98
_FEWEST_LETTERS = 8  # of a line with no likely word
_LIKELY = 0.5, 0.6  # the confidence at which a word is likely: a longer word, and a short one


class PageText:
    """`sources` are the readings of each line, or of each of its phrases."""

    def __init__(self, table: LineTable, sources: Mapping[PageLine, Sequence[Source]]) -> None:
        self.table, self.sources = table, sources

    @classmethod
    def read(
        cls, table: LineTable, lines: Sequence[PageLine], views: Sequence[View], ask_others_below: float = 0
    ) -> "PageText":
        """Read each view with the first engine, and its doubtful phrases on the scan with the others."""
        first, *others = table.session.engines
        by_view = [table.read(lines, view, first) for view in views]
        parts: list[Phrase] = []
        for line, readings in zip(lines, zip(*by_view, strict=True), strict=True):
            if others and max(reading.confidence for reading in readings) < ask_others_below:
                parts += phrases(line, readings, ink_of(table, line), table.session.lexicon)
            else:
                parts.append(Phrase(line, list(readings), is_sure=True))
        sources = {
            part.line: [Source(first.name, *pair) for pair in zip(part.readings, views, strict=True)]
            for part in parts
        }
        doubtful = {part.line: _with_room(part) for part in parts if not part.is_sure}
        for engine in others:
            second_readings = table.read(list(doubtful.values()), SCAN, engine)
            for line, reading in zip(doubtful, second_readings, strict=True):
                sources[line].append(Source(engine.name, reading))
        _log.debug("of %d lines, %d phrases were in doubt", len(lines), len(doubtful))
        return cls(table, sources)

    def with_sources(self, engine: str, readings: Mapping[PageLine, LineReading]) -> "PageText":
        more = {line: [Source(engine, reading, None)] for line, reading in readings.items()}
        return PageText(self.table, {line: [*own, *more.get(line, ())] for line, own in self.sources.items()})

    def joined(self, other: "PageText") -> "PageText":
        return PageText(self.table, {**self.sources, **other.sources})

    @cached_property
    def candidates(self) -> list[Candidates]:
        failing = self._failing_engines()
        evidence = {line: _usable_sources(sources, failing) for line, sources in self.sources.items()}
        return candidates(evidence, self.table.session.lexicon, partial(ink_of, self.table))

    def _failing_engines(self) -> set[str]:
        """Return the engines that find far fewer words than another on illegible lines, as in handwriting."""
        known: dict[str, list[bool]] = defaultdict(list)
        for sources in self.sources.values():
            if not is_legible(sources[0].reading):
                for engine, reading, _ in sources:
                    known[engine] += (
                        self.table.session.lexicon.has(word) for word in tokens(reading.text) if word[2:]
                    )
        shares = {engine: sum(own) / (len(own) + 5) for engine, own in known.items()}
        return {engine for engine, share in shares.items() if share < _FAR_BEHIND * max(shares.values())}

    @cached_property
    def choices(self) -> list[Choice]:
        """The chosen text of each stretch, line by line from the left. Lines of noise are left out."""
        found = choose(self.candidates)
        lines = (list(line) for _, line in groupby(found, key=lambda choice: choice.among.line.id))
        return [choice for line in lines if _is_text(line) for choice in line if choice.text]

    @property
    def is_noise(self) -> bool:
        """Whether hardly any of what was read can be words. Among many lines of noise, chance gives a few."""
        read = sum(len(stretch.texts[0]) for stretch in self.candidates)
        return sum(len(choice.text) * choice.confidence for choice in self.choices) <= _HARDLY_READ / 2 * read

    def accuracy(self, text: str) -> float:
        """The word F1 that a reading of these lines can be expected to have."""
        read, left = tokens(text), {token: list(chances) for token, chances in self._chances.items()}
        right = sum(left[token].pop() for token in read if left.get(token))
        return 2 * right / max(1, len(read) + sum(len(tokens(choice.text)) for choice in self.choices))

    @cached_property
    def _chances(self) -> dict[str, list[float]]:
        """For each word that may stand on the page, its probability at each place, the highest last."""
        chances = defaultdict(list)
        for choice in self.choices:
            own: dict[tuple[str, int], float] = defaultdict(float)
            for text, chance in zip(choice.among.texts, choice.chances.tolist(), strict=True):
                words = tokens(reordered(text))
                for index, word in enumerate(words):
                    own[word, words[:index].count(word)] += chance
            for (word, _), chance in own.items():
                chances[word].append(chance)
        return {word: sorted(each) for word, each in chances.items()}


def ink_of(table: LineTable, line: PageLine) -> LineInk:
    return LineInk(line, table.strips([line], SCAN, line_ink.ROWS, line_ink.MARGIN)[0])


def as_text(readings: Iterable[LineReading]) -> str:
    """Join the readings' texts, one to a line, in logical order."""
    return "\n".join(reordered(reading.text) for reading in readings)


def _with_room(phrase: Phrase) -> PageLine:
    """Return a phrase's line, made taller if it is unread: it may be handwriting, with long loops."""
    line = phrase.line
    if any(reading.confidence >= _PARTLY_READ for reading in phrase.readings):
        return line
    return replace(line, ascent=1.15 * line.ascent, descent=line.descent + 0.25 * line.ascent)


def _usable_sources(sources: Sequence[Source], failing: set[str]) -> list[Source]:
    """Drop failing engines' readings, and those of spoilt views, which would drag their engine down."""
    usable = [one for one in sources if one.engine not in failing or (one.view and is_legible(one.reading))]
    sources = usable if any(one.view for one in usable) else sources
    best: dict[str, float] = defaultdict(float)
    for engine, reading, _ in sources:
        best[engine] = max(best[engine], reading.sure_letters)
    return [one for one in sources if one.reading.sure_letters >= _FAR_BEHIND * best[one.engine] - 1]


def _is_text(line: Sequence[Choice]) -> bool:
    """Whether a line is text. OCR finds words in grain, drawings and edges too, short ones most easily."""
    sizes = np.array([sum(map(len, tokens(choice.text))) for choice in line])
    confidences = np.array([choice.legibility for choice in line])
    is_likely = (confidences >= np.where(sizes > 2, *_LIKELY)) & (sizes > 0)
    return bool(
        is_likely.any()
        or any(map(_is_confirmed, line))
        or (sizes.sum() >= _FEWEST_LETTERS and confidences.mean() >= _HARDLY_READ)
    )


def _is_confirmed(choice: Choice) -> bool:
    """Whether two engines read the same words there, or one is all but certain of them."""
    words, among = tokens(choice.text), choice.among
    alike = [
        pair
        for pair in zip(among.sources, among.stretch.pieces, strict=True)
        if words and tokens(pair[1].text) == words
    ]
    is_certain = any(
        source.view and min(letter.confidence for letter in piece.letters) > _CERTAIN
        for source, piece in alike
    )
    engines = {source.engine for source, _ in alike if source.view}
    return len(engines) > 1 or (is_certain and len(choice.text) > 1)
