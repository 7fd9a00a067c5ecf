"""The proof picture: the page with its sample lines, before and after, and every trial's score."""

import io

import cv2
from PIL import Image, ImageDraw

from inkwise.formats.proof.charts import draw_trials
from inkwise.formats.proof.drawing import ACCENT, FAINT, PAPER, RULE, write
from inkwise.model.box import Box
from inkwise.model.flags import FLAG_MEANINGS
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import BinarizedPage, Report
from inkwise.render.canvas import align, whiten_erased
from inkwise.render.syntax import parse_plan

_MARGIN = 32
_PANEL_WIDTH, _CHART_WIDTH = 640, 760
_CHART_HEIGHT, _TALLEST_PAGE = 700, 1000
_CLOSE_UP_HEIGHT = 220
_CAPTION = 44
_WIDTH = 2 * _PANEL_WIDTH + _CHART_WIDTH + 4 * _MARGIN


def draw_proof(page: Page, result: BinarizedPage) -> bytes:
    """Draws the proof picture, as a PNG."""
    report = result.report
    plan = parse_plan(report.recipe)
    before = whiten_erased(align(page.pixels, plan), plan)
    notes = _notes(report)
    top = 2 * _MARGIN + 28 * len(notes) + _CAPTION
    page_height = max(1, min(_TALLEST_PAGE, round(_PANEL_WIDTH * report.height / report.width)))
    body_height = max(_CHART_HEIGHT, page_height + 2 * _CAPTION + _CLOSE_UP_HEIGHT)
    sheet = Image.new("RGB", (_WIDTH, top + body_height + _MARGIN), PAPER)
    draw = ImageDraw.Draw(sheet)
    write(draw, (_MARGIN, _MARGIN + 4), report.source or "Page", 26, room=_WIDTH - 2 * _MARGIN)
    for row, note in enumerate(notes):
        write(draw, (_MARGIN, 2 * _MARGIN + 10 + 28 * row), note, 17, FAINT, room=_WIDTH - 2 * _MARGIN)

    close_up = _close_up(report)
    views = (("Before", before, report.sample_lines), ("After", result.image, ()))
    for column, (title, pixels, lines) in enumerate(views):
        x = _MARGIN + column * (_PANEL_WIDTH + _MARGIN)
        write(draw, (x, top), f"{title}, with the sample lines" if lines else title, 18)
        placed = _paste(sheet, pixels, Box(x, top + _CAPTION // 2, _PANEL_WIDTH, page_height))
        for line in lines:
            box = line.scaled(placed.w / report.width).moved(placed.x, placed.y)
            draw.rectangle((box.x, box.y, box.right, box.bottom), outline=ACCENT, width=2)
        y = placed.bottom + _CAPTION
        write(draw, (x, y), f"{title}, close up", 18)
        detail = pixels[close_up.scaled(pixels.shape[1] / report.width).slices]
        if detail.size:
            _paste(sheet, detail, Box(x, y + _CAPTION // 2, _PANEL_WIDTH, _CLOSE_UP_HEIGHT))
    draw_trials(draw, Box(_WIDTH - _MARGIN - _CHART_WIDTH, top, _CHART_WIDTH, body_height), report)

    file = io.BytesIO()
    sheet.save(file, "PNG")
    return file.getvalue()


def _notes(report: Report) -> list[str]:
    notes = [f"Recipe: {report.recipe}"]
    if report.score is not None:
        notes.append(f"Score: {report.score:.1%} {report.score_kind.replace('_', ' ')}")
        if against := report.comparison:
            notes[-1] += (
                f". Read alike, the scan scores {against.original:.1%} and the result {against.result:.1%}"
            )
    if report.override:
        notes.append(f"Chosen by an operator in place of {report.override.searched_recipe}")
    return notes + [f"{flag}: {FLAG_MEANINGS.get(flag, '')}" for flag in report.flags]


def _close_up(report: Report) -> Box:
    """The close-up's box: around the start of the first sample line, or else the page's middle."""
    width = min(report.width, round(_PANEL_WIDTH * report.dpi / 300))
    height = min(report.height, round(width * _CLOSE_UP_HEIGHT / _PANEL_WIDTH))
    x, y = (report.width - width) // 2, (report.height - height) // 2
    if report.sample_lines:
        line = report.sample_lines[0]
        x, y = line.x - width // 40, line.y + (line.h - height) // 2
    return Box(max(0, min(x, report.width - width)), max(0, min(y, report.height - height)), width, height)


def _paste(sheet: Image.Image, pixels: Array, area: Box) -> Box:
    factor = min(area.w / pixels.shape[1], area.h / pixels.shape[0])
    width, height = (max(1, round(side * factor)) for side in pixels.shape[1::-1])
    fitted = cv2.resize(pixels, (width, height), interpolation=cv2.INTER_AREA)
    sheet.paste(Image.fromarray(fitted), (area.x, area.y))
    ImageDraw.Draw(sheet).rectangle((area.x - 1, area.y - 1, area.x + width, area.y + height), outline=RULE)
    return Box(area.x, area.y, width, height)
