"""Tesseract's table of words as a Reading."""

from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word


def reading_from_tsv(table: str) -> Reading:
    lines: dict[tuple[str, ...], list[Word]] = {}
    for row in table.split("\n"):
        cells = row.split("\t", 11)
        if len(cells) == 12 and cells[0] == "5" and cells[11].strip():
            confidence = round(max(0, float(cells[10])) / 100, 3)
            word = Word(text=cells[11].strip(), box=Box(*map(int, cells[6:10])), confidence=confidence)
            lines.setdefault(tuple(cells[2:5]), []).append(word)
    paragraphs = {key: index for index, key in enumerate(dict.fromkeys(key[:2] for key in lines))}
    return Reading(
        lines=tuple(Line(words=tuple(words), paragraph=paragraphs[key[:2]]) for key, words in lines.items())
    )
