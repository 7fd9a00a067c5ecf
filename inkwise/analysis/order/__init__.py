"""Reading order and blocks, from the places and the text of a page's lines.

The page is levelled, and its lines are cut and joined into phrases. It is read row by row, except where
a gutter parts columns of running text.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from inkwise.analysis.order.blocks import Block, blocks, running_heads
from inkwise.analysis.order.columns import columns
from inkwise.analysis.order.level import levelled
from inkwise.analysis.order.phrases import Phrase, body_bulk, phrases
from inkwise.analysis.order.rows import Row
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import is_unspaced


def in_reading_order(lines: Sequence[Line]) -> Reading:
    """The lines of an upright page, in any order and in pieces, as whole lines in paragraphs.

    Every word comes back once. A table has one line for each row.
    """
    lines = [Line(words=words) for line in lines if (words := tuple(w for w in line.words if w.text))]
    if not lines:
        return Reading()
    level, sideways = levelled(lines)
    found, margins = phrases(level, sideways)
    bulk = body_bulk(found)
    heads, body, feet = running_heads(found, bulk)
    parts = [block for column in columns(body) for block in blocks(column, bulk)]
    parts.sort(key=lambda block: block.kind == "note")  # so that none comes into a sentence
    notes = [Block("note", [Row([phrase])]) for phrase in margins]
    return Reading(
        lines=tuple(
            Line(words=tuple(_words(row)), paragraph=number, kind=block.kind, wrapped=row.is_wrapped)
            for number, block in enumerate([*heads, *parts, *notes, *feet])
            for row in block.rows
        )
    )


def _words(row: Row) -> Iterator[Word]:
    for phrase in row.phrases:
        before = ""
        for word, follows in _as_read(phrase):
            joined = word.joined if follows else is_unspaced(before[-1:]) and is_unspaced(word.text[:1])
            yield word.model_copy(update={"joined": joined, "column": phrase.column})
            before = word.text


def _as_read(phrase: Phrase) -> Iterator[tuple[Word, bool]]:
    """The phrase's words in their lines' own order, each with whether it followed one in its line."""
    for _, places in groupby(phrase.places, lambda place: place.line):
        for index, place in enumerate(sorted(places, key=lambda place: place.number)):
            yield from ((word, bool(index or at)) for at, word in enumerate(place.words))
