"""The boxes that an operator drew, as the topmost zones of a plan."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from inkwise.geometry.transform import Transform
from inkwise.imaging.colour import to_grey
from inkwise.imaging.histogram import histogram, quantile
from inkwise.imaging.polygons import as_polygon, corners, rim
from inkwise.model.box import Box
from inkwise.model.edits import Edits, Place
from inkwise.model.page import Page
from inkwise.model.reading import Reading, Word
from inkwise.overrides.places import located
from inkwise.reading.erased import is_cut_by
from inkwise.render.canvas import align
from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.white import White
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.render.syntax import parse_plan

_SURROUNDINGS = 40  # pixels around an erased box, in which its paper is measured


def with_boxes(page: Page, plan: str, edits: Edits) -> str:
    boxed = parse_plan(plan)
    alignment = boxed.base.alignment(Box.of(page.pixels))
    if pictures := _on_the_page(edits.pictures, alignment):
        paper = quantile(histogram(to_grey(align(page.pixels, boxed))), 0.95)
        boxed = boxed.with_zones(Zone.of("kept", Recipe(method=Dither(white=max(128, paper))), *pictures))
    for box in (*_on_the_page(edits.restored, alignment), *pictures):
        boxed = _on_the_sheet(boxed, box)
    if erased := _on_the_page(edits.erase, alignment):
        boxed = boxed.with_zones(Zone.of("erased", Recipe(method=White()), *erased))
    return str(parse_plan(str(boxed)))  # checks the number of zones


def without_boxes(plan: str, edits: Edits) -> str:
    """Undoes `with_boxes`. Erased and kept zones that came with `--method` stay."""
    parsed = parse_plan(plan)
    zones, sheet = list(parsed.zones), parsed.base.sheet
    for role, places in (("erased", edits.erase), ("kept", edits.pictures)):
        if zones and zones[-1].role == role and any(place.box.area for place in places):
            outlines = {as_polygon(corners(box)) for box in zones.pop().boxes}
            sheet = tuple(outline for outline in sheet if role == "erased" or outline not in outlines)
    return str(Plan(base=parsed.base.but(sheet=sheet), zones=tuple(zones)))


def painted_out(page: Page, plan: str, places: Sequence[Place] = ()) -> Page:
    """The scan with bare paper in the plan's erased boxes and in those places, and no PDF text there."""
    parsed = parse_plan(plan)
    alignment = parsed.base.alignment(Box.of(page.pixels))
    outlines = [
        *(alignment.points_back(rim(box)) for box in parsed.erased),
        *(np.array(p.outline) for p in places),
    ]
    if not outlines:
        return page
    pixels, boxes = page.pixels.copy(), []
    for outline in (np.rint(each).astype(np.int32) for each in outlines):
        boxes.append(box := Box(*cv2.boundingRect(outline)))
        if (around := box.grown(_SURROUNDINGS, _SURROUNDINGS).intersection(Box.of(pixels))).area:
            paper = np.quantile(page.pixels[around.slices], 0.8, axis=(0, 1))
            cv2.fillPoly(pixels, [outline], np.atleast_1d(paper).round().tolist())
    if (facts := page.pdf) and facts.words:
        facts = facts.model_copy(update={"words": _left_to_ocr(facts.words, boxes)})
    return replace(page, pixels=pixels, pdf=facts)


def _left_to_ocr(own: Reading, erased: Sequence[Box]) -> Reading:
    """Marks a PDF's words in these boxes as meaningless, so that OCR's words take their place."""

    def marked(word: Word) -> Word:
        return (
            word.model_copy(update={"text": "\ufffd", "confidence": 0})
            if is_cut_by(word.box, erased)
            else word
        )

    lines = tuple(line.model_copy(update={"words": tuple(map(marked, line.words))}) for line in own.lines)
    return Reading(lines=lines, turn=own.turn)


def _on_the_sheet(plan: Plan, box: Box) -> Plan:
    """Adds the box to the plan's sheet, since all outside the sheet is whitened."""
    outline = as_polygon(corners(box))
    for known in (np.array(each, np.float32) for each in plan.base.sheet):
        if all(cv2.pointPolygonTest(known, corner, True) > -2 for corner in outline):
            return plan
    return plan.with_base(sheet=(*plan.base.sheet, outline)) if plan.base.sheet else plan


def _on_the_page(places: Sequence[Place], alignment: Transform) -> list[Box]:
    return [place.box for place in located(places, alignment) if place.box.area]
