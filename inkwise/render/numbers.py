"""The steps whose values are lists of numbers, to and from their text."""

import re
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator

from inkwise.geometry.mesh import Mesh
from inkwise.geometry.perspective import Crop, is_clockwise_and_convex
from inkwise.imaging.polygons import Polygon
from inkwise.model.box import Box

_NUMBERS = re.compile(r"\s*-?[0-9]{1,7}\s*(,\s*-?[0-9]{1,7}\s*)*")
_SIZE = re.compile(r"\s*([1-9][0-9]{0,6})x([1-9][0-9]{0,6})\s*")
_MOST_CORNERS = 200
_MOST_POLYGONS = 500
_CONTROLS = range(4, 33)  # across, and down


def _numbers(text: str) -> list[int]:
    if not _NUMBERS.fullmatch(text):
        raise ValueError("write whole numbers with commas between them")
    return [int(number) for number in text.split(",")]


def _points(text: str) -> Polygon:
    values = _numbers(text)
    if len(values) % 2:
        raise ValueError("write an x and a y for each point")
    return tuple(zip(values[::2], values[1::2], strict=True))


def _size(text: str) -> tuple[int, int]:
    if not (match := _SIZE.fullmatch(text)):
        raise ValueError("end it in the size that comes out, such as :2480x3508")
    return int(match[1]), int(match[2])


def _polygons(value: Any) -> Any:
    return [_points(part) for part in str(value).split("+")] if isinstance(value, str | int) else value


def _crop(value: Any) -> Crop | None:
    if value is None or isinstance(value, Crop):
        return value
    corners, _, size = str(value).partition(":")
    quad = _points(corners)
    if len(quad) != 4 or not is_clockwise_and_convex(np.array(quad, float)):
        raise ValueError("give the four corners of a sheet, clockwise from the top left")
    return Crop(quad, _size(size))


def _mesh(value: Any) -> Mesh | None:
    if value is None or isinstance(value, Mesh):
        return value
    shifts, _, size = str(value).partition(":")
    rows = [_points(row) for row in shifts.split("+")]
    if len(rows) not in _CONTROLS or len(rows[0]) not in _CONTROLS or len(set(map(len, rows))) > 1:
        raise ValueError(f"give {_CONTROLS[0]} to {_CONTROLS[-1]} rows, of one length in that range")
    return Mesh(_size(size), len(rows[0]), tuple(shift for row in rows for shift in row))


def _box(value: Any) -> Box | None:
    if value is None or isinstance(value, Box):
        return value
    sides = _numbers(str(value))
    if len(sides) != 4 or min(sides[2:]) < 1:
        raise ValueError("write x,y,w,h")
    return Box(*sides)


_Polygon = Annotated[Polygon, Field(min_length=3, max_length=_MOST_CORNERS)]
Outlines = Annotated[tuple[_Polygon, ...], BeforeValidator(_polygons), Field(max_length=_MOST_POLYGONS)]
CropStep = Annotated[Crop | None, PlainValidator(_crop)]
MeshStep = Annotated[Mesh | None, PlainValidator(_mesh)]
BoxStep = Annotated[Box | None, PlainValidator(_box)]


def value_text(value: Any) -> str:
    match value:
        case Crop(corners, (width, height)):
            return f"{value_text((corners,))}:{width}x{height}"
        case Mesh((width, height), columns, shifts):
            rows = tuple(shifts[start : start + columns] for start in range(0, len(shifts), columns))
            return f"{value_text(rows)}:{width}x{height}"
        case Box():
            return ",".join(map(str, value))
        case tuple():
            return "+".join(",".join(f"{x},{y}" for x, y in points) for points in value)
    return str(value).removesuffix(".0")
