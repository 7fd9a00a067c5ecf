"""A PDF page's text: the words that it has of its own and shows, and OCR's for all else that is legible."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean

import numpy as np
from rapidfuzz.distance import Indel

from inkwise.geometry.alignment import AS_IT_IS
from inkwise.model.box import Box
from inkwise.model.errors import InputError
from inkwise.model.page import Page
from inkwise.model.pdf_facts import PdfFacts
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.report import Report
from inkwise.model.scripts import is_unspaced
from inkwise.options import Options
from inkwise.render.syntax import parse_plan

_SURE = 0.8  # the confidence from which OCR may contradict a word, or add a scrap
_SHORTEST_COMPARED = 3  # letters and digits
_LEAST_ALIKE = 0.5
_MOST_CONTRADICTED = 1 / 3  # of a font's words; beyond it, its Unicode map is wrong
_FEWEST_MISREAD = 3  # fewer small differences are OCR's own errors
_MOST_REPLACED = 0.05  # of a page's characters; a few signs of a formula don't make its text false
_SAME_PLACE = 0.3  # of the smaller box
# What OCR can't tell apart, or reads as Latin when it is given the wrong language.
_LOOK_ALIKES = str.maketrans(
    "0158iſабвгеиклмнопрстухчшыьяαβεζηικμνορτυχ", "olsblfa6brenknmhonpctyx4wbbrabezhlkmnoptyx"
)


def without_geometry_if_passing(options: Options, page: Page) -> Options:
    """A page that goes into the PDF as it is can't be cut or straightened, so its boxes must not be."""
    facts = page.pdf
    if not (facts and facts.is_typeset and options.format == "pdf" and options.pdf_pages != "redo"):
        return options
    if options.pdf_pages == "auto" and (facts.has_hidden_text or not facts.embeds_its_fonts):
        return options
    return options.model_copy(update={"crop": "none", "deskew": False, "dewarp": False, "prefer": None})


def may_pass_through(report: Report, options: Options) -> bool:
    """Whether the source's own page may stand for this one in a PDF, if PDF/A is no obstacle."""
    if not (report.pdf and report.pdf.is_typeset) or options.pdf_pages == "redo" or report.part:
        return False
    plan = parse_plan(report.recipe)
    if report.edits or plan.erased or replace(plan.base.shape, turn=0) != AS_IT_IS:
        return False
    # An operator who chose a look for the page wants to see it.
    return options.pdf_pages == "keep" or not (report.override or report.pdf.has_hidden_text)


def with_own_text(report: Report, page: Page, options: Options) -> Report:
    """Adds what is known of a PDF page. If the report has no reading yet, the words wait for one."""
    if page.pdf is None:
        return report
    facts = page.pdf
    is_kept = options.format == "pdf" and options.pdf_pages == "keep"
    is_kept = is_kept and may_pass_through(report.model_copy(update={"pdf": facts}), options)
    if facts.missing_fonts and not is_kept:
        raise InputError(
            f"the font {', '.join(facts.missing_fonts)} is neither embedded nor installed, so the page "
            "can't be drawn whole; install it (see docs/languages.md), save the PDF with its fonts, "
            "or give --format pdf --pdf-pages keep"
        )
    if options.pdf_pages == "redo":
        facts = facts.model_copy(update={"is_typeset": False, "words": None})
    elif facts.words:
        facts = facts.model_copy(update={"words": _on_the_result(facts.words, page, report)})
    report = with_own_words(report.model_copy(update={"pdf": facts}))
    assert report.pdf is not None
    raised = {
        "font_missing": facts.missing_fonts,
        "hidden_text": is_kept and report.pdf.has_hidden_text,
        "comments_left_out": facts.comments and options.format != "pdf",
    }
    flags = [flag for flag in report.flags if flag != "blank" or not facts.is_typeset]
    flags += [flag for flag, is_raised in raised.items() if is_raised and flag not in flags]
    return report.model_copy(update={"flags": tuple(flags)})


def with_own_words(report: Report) -> Report:
    """Joins the words that wait in `report.pdf` with OCR's, once the report has a reading."""
    facts, read = report.pdf, report.reading
    if facts is None or facts.words is None or read is None:
        return report
    own, seen = list(facts.words.words), list(read.words)
    meets = _meetings(own, seen)
    is_false = _false_words(own, seen, meets)
    is_new = ~meets[~is_false].any(axis=0)
    own_lines = list(_mended(facts.words.lines, is_false, seen, meets & is_new))
    read_lines = list(_rest(read.lines, np.asarray(is_new & ~meets[is_false].any(axis=0)), facts))
    lengths = np.array([len(word.text) for word in own])
    is_own = facts.is_typeset and not is_false.all()
    reading = Reading(
        lines=_joined(own_lines, read_lines) if is_own else _joined(read_lines, own_lines),
        turn=facts.words.turn if is_own or not read_lines else read.turn,
    )
    is_garbled = bool(lengths[is_false].sum() > _MOST_REPLACED * lengths.sum())
    facts = facts.model_copy(update={"words": None, "has_hidden_text": facts.has_hidden_text or is_garbled})
    source = "pdf" if is_own else report.text_source
    return report.model_copy(update={"reading": reading, "pdf": facts, "text_source": source})


def _on_the_result(own: Reading, page: Page, report: Report) -> Reading | None:
    """Without the words that the result cuts off."""
    base, frame = parse_plan(report.recipe).base, Box(0, 0, report.width, report.height)
    moved = own.mapped(base.transform(Box.of(page.pixels)).box)
    lines = moved.without(lambda word: not word.box.lies_in(frame)).lines
    reading = Reading.model_validate({"lines": lines, "turn": (own.turn - base.turn) % 360})
    return reading.mapped(frame.intersection) if lines else None


def _meetings(own: Sequence[Word], seen: Sequence[Word]) -> Array:
    """Whether each own word (a row) and each of OCR's (a column) lie in the same place."""
    meets = np.zeros((len(own), len(seen)), bool)
    x, y, w, h = np.array([word.box for word in seen]).reshape(-1, 4).T
    for row, box in zip(meets, (word.box for word in own), strict=True):
        across = np.minimum(x + w, box.right) - np.maximum(x, box.x)
        down = np.minimum(y + h, box.bottom) - np.maximum(y, box.y)
        # A large watermark's box holds many words that are not the watermark.
        is_alike = 3 * np.minimum(w, h) > min(box.w, box.h)
        is_a_piece = np.maximum(w, h) < min(box.w, box.h) / 2
        shared = across.clip(0) * down.clip(0) > _SAME_PLACE * np.minimum(w * h, box.area)
        row[:] = shared & (is_alike | (is_a_piece & (np.count_nonzero(shared) < 4)))
    return meets


def _false_words(own: Sequence[Word], seen: Sequence[Word], meets: Array) -> Array:
    """Those that have no meaning, or whose font's words OCR reads as others again and again."""
    by_font = defaultdict(list)
    for word, row in zip(own, meets, strict=True):
        there = [seen[index] for index in np.flatnonzero(row).tolist()]
        if len(word.text) >= _SHORTEST_COMPARED or is_unspaced(word.text):
            by_font[word.font].append(_likeness(word, there))
    wrong = {font for font, likenesses in by_font.items() if _is_contradicted(np.array(likenesses))}
    return np.array([word.font in wrong or not word.confidence for word in own])


def _is_contradicted(likenesses: Array) -> bool:
    misread, other = np.count_nonzero(likenesses < 1), np.count_nonzero(likenesses < _LEAST_ALIKE)
    return bool((misread if misread >= _FEWEST_MISREAD else other) > _MOST_CONTRADICTED * len(likenesses))


def _likeness(word: Word, there: Sequence[Word]) -> float:
    """To what OCR read in its place. It is 1 where OCR can't judge."""
    if not word.confidence:
        return 0
    stated, read = _folded(word.text), _folded("".join(each.text for each in there))
    if not read or min(each.confidence for each in there) < _SURE or (stated and stated in read):
        return 1
    likeness = Indel.normalized_similarity(stated, read)
    # OCR may lack a language's letters, so only a word in plain ASCII must agree in full.
    return likeness if word.text.isascii() or likeness < _LEAST_ALIKE else 1


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("ſ", "f")).casefold().translate(_LOOK_ALIKES)
    return "".join(filter(str.isalnum, letters))


def _mended(lines: Sequence[Line], is_false: Array, seen: Sequence[Word], meets: Array) -> Iterator[Line]:
    """With OCR's words in place of the false ones."""
    stand_ins = defaultdict(list)
    for index in np.flatnonzero(meets.any(axis=0)).tolist():
        stand_ins[int(meets[:, index].argmax())].append(seen[index])
    start = 0
    for line in lines:
        choices = (stand_ins[at] if is_false[at] else [word] for at, word in enumerate(line.words, start))
        if words := tuple(word for choice in choices for word in choice):
            yield line.model_copy(update={"words": words})
        start += len(line.words)


def _rest(lines: Sequence[Line], is_new: Array, facts: PdfFacts) -> Iterator[Line]:
    """OCR's lines, less the words that the page has already. Beside type, a doubtful scrap is a rule."""
    marks = iter(is_new.tolist())
    for line in lines:
        if words := tuple(word for word in line.words if next(marks)):
            is_long = sum(len(_folded(word.text)) for word in words) >= _SHORTEST_COMPARED
            if is_long or not facts.is_typeset or fmean(word.confidence for word in words) >= _SURE:
                yield line.model_copy(update={"words": words})


def _joined(main: Sequence[Line], others: Sequence[Line]) -> tuple[Line, ...]:
    """Each other paragraph goes before the first main line that lies under it. Both keep their order."""
    boxes, at = [line.box for line in main], 0
    before: dict[int, list[Line]] = defaultdict(list)
    for _, group in groupby(others, lambda line: line.paragraph):
        paragraph = list(group)
        at = next(
            (place for place in range(at, len(main)) if _is_under(boxes[place], paragraph[0].box)), len(main)
        )
        before[at] += paragraph
    tagged = []
    for place in range(len(main) + 1):
        tagged += [(False, line) for line in before[place]] + [
            (True, line) for line in main[place : place + 1]
        ]
    paragraphs = groupby(tagged, lambda each: (each[0], each[1].paragraph))
    return tuple(
        line.model_copy(update={"paragraph": number})
        for number, (_, group) in enumerate(paragraphs)
        for _, line in group
    )


def _is_under(box: Box, other: Box) -> bool:
    return box.y > other.y + other.h / 2 and box.x < other.right and other.x < box.right
