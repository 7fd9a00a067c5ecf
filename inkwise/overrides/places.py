"""Between a box of the delivered image and its place on the scan."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from inkwise.geometry.transform import Transform
from inkwise.imaging.polygons import corners
from inkwise.model.box import Box
from inkwise.model.edits import Place
from inkwise.model.errors import OptionError
from inkwise.model.report import Report
from inkwise.render.syntax import parse_plan

_AnyPlace = TypeVar("_AnyPlace", bound=Place)
NOWHERE = Box(0, 0, 0, 0)


def transform_of(report: Report, plan: str | None = None) -> Transform:
    """From the report's scan to the image that the plan gives, by default its own."""
    assert report.scan is not None
    return parse_plan(plan or report.recipe).base.transform(Box(0, 0, *report.scan.size))


def place_of(box: Box, transform: Transform) -> Place:
    """The place on the scan of a box of the transform's image."""
    frame = transform.frame
    if not (inside := box.intersection(frame)).area:
        raise OptionError(
            f"the box {list(box)} is empty, or lies outside the page's {frame.w} x {frame.h} pixels: "
            "give its x, y, width and height"
        )
    outline = transform.points_back(corners(inside)).round(2)
    return Place(outline=tuple(map(tuple, outline.tolist())), box=inside)


def box_of(place: Place, transform: Transform) -> Box:
    """The upright box around where it lands, which may reach beyond the image."""
    landed = np.nan_to_num(transform.points(np.array(place.outline))).clip(-1e7, 1e7)
    return Box.around(landed)


def located(places: Iterable[_AnyPlace], transform: Transform, least: float = 0) -> tuple[_AnyPlace, ...]:
    """The places with their boxes on that image. A box is empty unless over `least` of it is there."""

    def shown(box: Box) -> Box:
        inside = box.intersection(transform.frame)
        return inside if inside.area > least * box.area else NOWHERE

    return tuple(place.model_copy(update={"box": shown(box_of(place, transform))}) for place in places)


def is_same_box(one: Box, other: Box) -> bool:
    """Whether they are equal but for the pixel that mapping through the scan may round away."""
    return all(abs(mine - theirs) <= 1 for mine, theirs in zip(one, other, strict=True))


def is_mostly_in(box: Box, places: Iterable[Place]) -> bool:
    """Whether the places together cover more than half of the box."""
    pieces = [piece for place in places if (piece := box.intersection(place.box)).area]
    if not pieces:
        return False
    covered = np.zeros((box.h, box.w), bool)
    for piece in pieces:
        covered[piece.moved(-box.x, -box.y).slices] = True
    return bool(covered.mean() > 0.5)
