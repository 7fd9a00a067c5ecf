"""A page's text, or a document's, as CommonMark with GitHub's tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median
from typing import BinaryIO

from inkwise.analysis.order import in_reading_order
from inkwise.formats.page_file import DocumentPage, PageFile
from inkwise.formats.text import ASIDES, is_broken, running_text
from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.reading import FURNITURE, Kind, Line, Reading
from inkwise.model.report import Report
from inkwise.model.scripts import advance, with_round_s
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options

_TITLE = 1.7  # times the size of the page's usual type
_INLINE_MARKUP = re.compile(r"[\\`*_\[\]<|~]|&(?=#?\w+;)|(?<!\S)#(?=#*$)|\$(?=.*\$)|\{(?=[{%])")
_BLOCK_MARKUP = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[#>=:]|[-+](?![\w.,])))")
_BULLET = re.compile(r"[•●▪■·○◦◆►➢] ?|- (?=[^\W\d])")
_NUMBER = re.compile(r"([1-9][0-9]?)[.)] ")
_UNFINISHED = re.compile(r"[\w,;]$")


@dataclass
class _Block:
    kind: Kind
    lines: list[Line]
    texts: list[str]  # each of which keeps a line of its own
    level: int = 2  # of a heading


def markdown_file(page: PageFile) -> bytes:
    lexicon = Lexicon(page.report.lang)
    return _written(_blocks(page.report, lexicon), lexicon).encode()


def write_markdown(file: BinaryIO, pages: Sequence[DocumentPage], _options: Options, _title: str) -> None:
    """Each page under a comment with its number. A word that is broken over two pages goes to the first."""
    held: tuple[list[_Block], Lexicon] | None = None
    for number, page in enumerate(pages, 1):
        report = page.load_report()
        lexicon = Lexicon(report.lang)
        blocks = _blocks(report, lexicon)
        if held:
            _mend_broken_word(held[0], blocks, lexicon)
            file.write(f"{_written(*held)}\n".encode())
        file.write(f"<!-- page {number} -->\n\n".encode())
        held = blocks, lexicon
    if held:
        file.write(_written(*held).encode())


def _mend_broken_word(page: list[_Block], overleaf: list[_Block], lexicon: Lexicon) -> None:
    last, first = _last_of_the_text(page), _last_of_the_text(overleaf[::-1])
    if last and first and is_broken(last.texts[-1]) and first.texts[0][:1].islower():
        tail, _, first.texts[0] = first.texts[0].partition(" ")
        last.texts[-1] = running_text((last.texts[-1], tail), lexicon)


def _last_of_the_text(blocks: list[_Block]) -> _Block | None:
    last = next((block for block in reversed(blocks) if block.kind not in ASIDES), None)
    return last if last and last.kind in ("text", "item") else None


def _blocks(report: Report, lexicon: Lexicon) -> list[_Block]:
    """The page's blocks. A paragraph that goes on in the next column becomes one block."""
    reading = _analysed(report)
    usual = _size(reading.lines) if reading.lines else 0
    blocks: list[_Block] = []
    for lines in reading.paragraphs:
        kind, texts = lines[0].kind or "text", [with_round_s(line.text) for line in lines]
        if kind == "heading" or not _has_own_breaks(lines):
            texts = [running_text(texts, lexicon)]
        last = _last_of_the_text(blocks) if kind == "text" and texts[0][:1].islower() else None
        if last and last.lines[1:] and (is_broken(last.texts[-1]) or _UNFINISHED.search(last.texts[-1])):
            last.texts[-1:] = [running_text((last.texts[-1], texts[0]), lexicon), *texts[1:]]
        else:
            blocks.append(_Block(kind, lines, texts, 1 if _size(lines) > _TITLE * usual else 2))
    return blocks


def _analysed(report: Report) -> Reading:
    """The reading with its blocks. They are found now if it has none, as a PDF's own text hasn't."""
    reading = report.reading or Reading()
    if all(line.kind for line in reading.lines):
        return reading
    upright = Turn(Box(0, 0, report.width, report.height), reading.turn)
    return in_reading_order(reading.mapped(upright.box).lines)


def _size(lines: Sequence[Line]) -> float:
    return median(min(word.box.w, word.box.h) for line in lines for word in line.words)


def _has_own_breaks(lines: list[Line]) -> bool:
    """Whether the line breaks matter, as in verse or an address, where few lines are full."""
    if not lines[1:] or any(is_broken(line.text) for line in lines[:-1]):
        return False
    widest = max(advance(line.text) for line in lines)
    filled = [advance(one.text + other.words[0].text) > 0.75 * widest for one, other in pairwise(lines)]
    has_capitals = not any(line.text[0].isalpha() and not line.text[0].isupper() for line in lines[1:])
    return 3 * sum(filled) < 2 * len(filled) or (has_capitals and (len(lines) > 3 or widest < 35))


def _written(blocks: list[_Block], lexicon: Lexicon) -> str:
    """A rule sets running heads and page numbers apart from the text."""
    parts = []
    for is_furniture, run in groupby(blocks, lambda block: block.kind in FURNITURE):
        if is_furniture:
            parts.append(" · ".join(_escaped(text) for block in run for text in block.texts))
        else:
            parts.append("\n\n".join(filter(None, _body(list(run), lexicon))))
    return "\n\n---\n\n".join(parts) + "\n" if parts else ""


def _body(blocks: list[_Block], lexicon: Lexicon) -> Iterator[str]:
    counted = None  # the number of the list's last item
    for block in blocks:
        first, marker = block.texts[0], ""
        number = _NUMBER.match(first) if block.kind == "item" else None
        # A viewer counts a list's items itself, so a number out of turn stays text.
        if number and counted in (None, int(number[1]) - 1):
            first, marker, counted = first[number.end() :], number[0], int(number[1])
        else:
            counted = None
            if block.kind == "item" and (bullet := _BULLET.match(first)) and first[bullet.end() :]:
                first, marker = first[bullet.end() :], "- "
        text = "  \n".join(map(_escaped, filter(None, (first, *block.texts[1:]))))
        if block.kind == "table":
            yield _table(block.lines, lexicon)
        else:
            yield {"heading": "#" * block.level + " ", "note": "> "}.get(block.kind, marker) + text


def _table(lines: list[Line], lexicon: Lexicon) -> str:
    """A GitHub table. Its first row is the head, unless that holds amounts or labels."""
    columns = sorted({word.column for line in lines for word in line.words})
    rows: list[dict[int, list[str]]] = []
    for line in lines:
        if not (rows and line.wrapped):
            rows.append({column: [] for column in columns})
        for cell in line.cells:
            rows[-1][cell.words[0].column].append(with_round_s(cell.text))
    cells = [[_inline(running_text(cell, lexicon)) for cell in row.values()] for row in rows]
    if any(re.fullmatch(r"\W*\d+[.,]\d[\d.,]*\W*|.*:", cell) for cell in cells[0]):
        cells.insert(0, [""] * len(columns))
    cells.insert(1, ["---"] * len(columns))
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _inline(text: str) -> str:
    return _INLINE_MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _escaped(text: str) -> str:
    """Escapes a line, so that a viewer takes none of it for markup."""
    return _BLOCK_MARKUP.sub(r"\1\\", _inline(text), count=1)
