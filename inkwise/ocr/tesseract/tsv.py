"""Tesseract's table of words as a Reading."""

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, product

from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import advance, characters, is_hangul, is_unspaced

# Tesseract spells the vowel "am" of Thai and Lao in two parts, which no search would find.
_SPLIT_VOWELS = (("\u0e4d", "\u0e32", "\u0e33"), ("\u0ecd", "\u0eb2", "\u0eb3"))


def needs_spacing(table: str) -> bool:
    """Whether it has a script that the table splits mid-word, so that only the plain text has the spaces."""
    return is_unspaced(table) or is_hangul(table)


def reading_from_tsv(table: str, plain_text: str = "") -> Reading:
    lines: dict[tuple[str, ...], list[Word]] = {}
    end = 0
    for row in table.split("\n"):
        cells = row.split("\t", 11)
        if len(cells) == 12 and cells[0] == "5" and (text := cells[11].strip()):
            confidence = round(max(0, float(cells[10])) / 100, 3)
            line = lines.setdefault(tuple(cells[2:5]), [])
            start = plain_text.find(text, end)
            joined = bool(line) and start == end and needs_spacing(line[-1].text[-1] + text[0])
            end = start + len(text) if start >= 0 else end
            line.append(
                Word(text=text, box=Box(*map(int, cells[6:10])), confidence=confidence, joined=joined)
            )
    paragraphs = {key: index for index, key in enumerate(dict.fromkeys(key[:2] for key in lines))}
    return Reading(lines=tuple(_line(words, paragraphs[key[:2]]) for key, words in lines.items()))


def _line(pieces: list[Word], paragraph: int) -> Line:
    """Make a line of Tesseract's pieces. It splits them differently on each image, so they are split anew."""
    line = Line(words=tuple(pieces), paragraph=paragraph)
    if not needs_spacing(line.text):
        return line
    words = (word for run in line.runs for word in _resplit(run, line.is_column))
    return Line(words=tuple(words), paragraph=paragraph)


def _resplit(run: list[Word], is_column: bool) -> Iterator[Word]:
    """Join a run of Korean into one word, and split a run in a script without spaces into characters."""
    whole = Word.of(run)
    if not is_unspaced(whole.text):
        yield whole
        return
    owners = [piece for piece in run for _ in piece.text]
    units = characters(whole.text)
    starts = [0, *accumulate(map(len, units))]
    # The pieces' own boxes overlap and stray by whole characters; only the ends of a run hold.
    edges = [0, *accumulate(map(advance, units))]
    for index, text in enumerate(with_whole_vowels(units)):
        own = owners[starts[index] : starts[index + 1]]
        across = reduce(Box.union, (piece.box for piece in own))
        low, high = edges[index] / edges[-1], edges[index + 1] / edges[-1]
        box = whole.box
        if is_column:
            box = Box.between(across.x, box.y + low * box.h, across.right, box.y + high * box.h)
        else:
            box = Box.between(box.x + low * box.w, across.y, box.x + high * box.w, across.bottom)
        yield Word(text=text, box=box, confidence=min(piece.confidence for piece in own), joined=index > 0)


def with_whole_vowels(units: list[str]) -> list[str]:
    units = list(units)
    for index, (ring, stem, vowel) in product(range(1, len(units)), _SPLIT_VOWELS):
        if units[index] == stem and ring in units[index - 1][1:]:
            units[index - 1 : index + 1] = units[index - 1].replace(ring, ""), vowel
    return units
