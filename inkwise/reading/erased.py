"""Keeps what lies in an erased box out of a report."""

from collections.abc import Iterable

from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.model.report import Report
from inkwise.render.syntax import parse_plan

_PIECE_OF_A_LETTER = 0.3  # of a word's height


def erased_boxes(report: Report) -> list[Box]:
    """Return the boxes that the report's plan erases, in the delivered image's pixels."""
    return [box.scaled(report.scale) for box in parse_plan(report.recipe).erased]


def is_cut_by(box: Box, erased: Iterable[Box]) -> bool:
    """Whether an erased box takes a letter's worth of it or more. One that only grazes it doesn't count."""
    return any(min(box.intersection(each)[2:]) > _PIECE_OF_A_LETTER * min(box[2:]) for each in erased)


def without_erased(report: Report) -> Report:
    """Return the report without the words and barcodes that its plan's erased boxes overlap."""
    if not (erased := erased_boxes(report)):
        return report

    def kept(reading: Reading | None) -> Reading | None:
        return reading and reading.without(lambda word: is_cut_by(word.box, erased))

    own = report.pdf and kept(report.pdf.words)
    return report.model_copy(
        update={
            "reading": kept(report.reading),
            "pdf": report.pdf and report.pdf.model_copy(update={"words": own if own and own.lines else None}),
            "barcodes": tuple(code for code in report.barcodes if not is_cut_by(code.box, erased)),
        }
    )
