"""The steps whose values are lists of numbers, to and from their text."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

_NUMBERS = re.compile(r"\s*-?[0-9]{1,7}\s*(,\s*-?[0-9]{1,7}\s*)*")
_MOST_CORNERS = 200
_MOST_POLYGONS = 500


def numbers(text: Any) -> list[int]:
    if not _NUMBERS.fullmatch(str(text)):
        raise ValueError("write whole numbers with commas between them")
    return [int(number) for number in str(text).split(",")]


def pairs(text: Any) -> list[tuple[int, int]]:
    values = numbers(text)
    if len(values) % 2:
        raise ValueError("write an x and a y for each point")
    return list(zip(values[::2], values[1::2], strict=True))


def _polygons(value: Any) -> Any:
    return [pairs(part) for part in str(value).split("+")] if isinstance(value, str | int) else value


_Polygon = Annotated[tuple[tuple[int, int], ...], Field(min_length=3, max_length=_MOST_CORNERS)]
Outlines = Annotated[tuple[_Polygon, ...], BeforeValidator(_polygons), Field(max_length=_MOST_POLYGONS)]


def points_text(points: tuple[tuple[int, int], ...]) -> str:
    return ",".join(f"{x},{y}" for x, y in points)
