"""A typeset PDF page's own text, in place of what OCR made of it."""

from statistics import fmean

from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.reading import Line, Reading
from inkwise.model.report import Report
from inkwise.options import Options
from inkwise.render.syntax import parse_plan

_SURE = 0.8  # the confidence of a line that OCR may add


def with_own_text(report: Report, page: Page, options: Options) -> Report:
    """OCR only adds lines that lie clear of that text, as in a picture."""
    if page.text is None or options.pdf_pages == "redo":
        return report
    base, frame = parse_plan(report.recipe).base, Box(0, 0, report.width, report.height)
    transform = base.transform(Box.of(page.pixels))
    lines = [
        Line(words=words, paragraph=line.paragraph)
        for line in page.text.mapped(lambda box: transform.box(box).intersection(frame)).lines
        if (words := tuple(word for word in line.words if word.box.area))
    ]
    taken, first = [line.box for line in lines], lines[-1].paragraph + 1 if lines else 0
    for line in report.reading.lines if report.reading else ():
        box = line.box
        is_sure = fmean(word.confidence for word in line.words) >= _SURE
        if is_sure and not any(box.intersection(other).area for other in taken):
            lines.append(Line(words=line.words, paragraph=first + line.paragraph))
    reading = Reading.model_validate({"lines": lines, "turn": (page.text.turn - base.turn) % 360})
    return report.model_copy(update={"reading": reading, "text_source": "pdf"})
