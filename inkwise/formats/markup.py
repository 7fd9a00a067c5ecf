"""What hOCR and ALTO have in common."""

import re
from functools import reduce
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from inkwise.formats.baselines import baseline
from inkwise.formats.page_file import PageFile
from inkwise.formats.target_image import TargetImage
from inkwise.model.box import Box
from inkwise.model.reading import Kind, Line, Word
from inkwise.model.scripts import Direction, is_hangul, is_right_to_left, is_unspaced
from inkwise.ocr.language_tags import language_tag
from inkwise.ocr.lexicon import Lexicon

_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_BEND = 1.5  # pixels; a baseline that bends less is given by its two ends


class Row(NamedTuple):
    box: Box
    words: list[Word]  # each is all that stands between two spaces
    baseline: list[tuple[int, int]]
    direction: Direction


class Block(NamedTuple):
    box: Box
    rows: list[Row]
    direction: Direction
    language: str | None
    turn: int  # clockwise, that would set its text upright
    kind: Kind


def xml_safe(text: str) -> str:
    return _FORBIDDEN_IN_XML.sub("\ufffd", text)


def serialize(root: ElementTree.Element, doctype: str = "", short_empty_elements: bool = True) -> bytes:
    ElementTree.indent(root, " ")
    body = ElementTree.tostring(root, encoding="unicode", short_empty_elements=short_empty_elements)
    return xml_safe(f'<?xml version="1.0" encoding="UTF-8"?>\n{doctype}{body}\n').encode()


def blocks(file: PageFile, target: TargetImage) -> list[Block]:
    """The paragraphs in reading order, with every box inside the target."""
    if (reading := file.report.reading) is None:
        return []
    codes = [code for code in file.report.lang.split("+") if language_tag(code)]
    lexicons = {code: Lexicon(code) for code in codes} if codes[1:] else {}
    found = []
    for lines in reading.mapped(Box.of(file.image).intersection).paragraphs:
        direction = _direction(lines, reading.turn)
        rows = [_row(line, direction, file, target, reading.turn) for line in lines]
        words = [word.text for row in rows for word in row.words]
        known = {code: sum(map(lexicon.knows, words)) for code, lexicon in lexicons.items()}
        code = max(codes, key=lambda code: known.get(code, 0), default="")
        box = reduce(Box.union, (row.box for row in rows))
        turn = (reading.turn + target.turn) % 360
        found.append(Block(box, rows, direction, language_tag(code), turn, lines[0].kind or "text"))
    return found


def _direction(lines: list[Line], turn: int) -> Direction:
    text, longest = " ".join(line.text for line in lines), max(lines, key=lambda line: len(line.text))
    if (is_unspaced(text) or is_hangul(text)) and longest.words[1:] and longest.is_column != bool(turn % 180):
        return "ttb"
    return "rtl" if is_right_to_left(text) else "ltr"


def _row(line: Line, direction: Direction, file: PageFile, target: TargetImage, turn: int) -> Row:
    runs = ([word.model_copy(update={"box": target.box(word.box)}) for word in run] for run in line.runs)
    words = list(map(Word.of, runs))
    start, end = baseline(line, file.image, turn)
    path = target.inside(np.linspace(start, end, 9))
    if np.abs(path - np.linspace(path[0], path[-1], len(path))).max() <= _MOST_BEND:
        path = path[[0, -1]]
    points = [(round(x), round(y)) for x, y in path.tolist()]
    return Row(reduce(Box.union, (word.box for word in words)), words, points, direction)
