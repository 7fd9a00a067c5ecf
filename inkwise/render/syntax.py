"""Reads the text form of a Plan: `grey=luma|scale=2|sauvola:w=40,k=0.3|despeckle;@ROLE:x,y,w,h=RECIPE`."""

import re
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from inkwise.model.box import Box
from inkwise.model.errors import OptionError
from inkwise.render.methods.learned.method import Learned
from inkwise.render.methods.method import Method
from inkwise.render.methods.registry import METHODS
from inkwise.render.recipe import Plan, Recipe, Zone

_Model = TypeVar("_Model", bound=BaseModel)
MOST_ZONES = 500
MOST_BOXES = 5000
_STEPS = [name for name in Recipe.model_fields if name != "method"]
_SWITCHES = ("exact", "invert", "despeckle", "border", "add", "erase")
_ZONE = re.compile(r"@\s*(?:([a-z]+)\s*:)?([^=]*)=(.*)", re.DOTALL)
_BOX = re.compile(",".join([r"\s*([0-9]{1,7})\s*"] * 4))


def parse_plan(text: str) -> Plan:
    first, *others = text.split(";")
    if len(others) > MOST_ZONES:
        raise OptionError(f"a plan has at most {MOST_ZONES} zones")
    base = parse_recipe(first)
    zones = tuple(_parse_zone(part.strip(), base) for part in others)
    if sum(len(zone.boxes) for zone in zones) > MOST_BOXES:
        raise OptionError(f"a plan's zones have at most {MOST_BOXES} boxes in all")
    return Plan(base=base, zones=zones)


def parse_recipe(text: str) -> Recipe:
    steps: dict[str, Any] = {}
    for step in map(str.strip, text.split("|")):
        name, equals, value = map(str.strip, step.partition("="))
        if name not in _STEPS:
            _set_once(steps, "method", _parse_method(step))
        elif equals:
            _set_once(steps, name, int(value) if re.fullmatch(r"[-+]?[0-9]{1,9}", value) else value)
        elif name in _SWITCHES:
            _set_once(steps, name, True)
        else:
            raise OptionError(f"the step {name} needs a value: write {name}=VALUE")
    if "method" not in steps:
        raise OptionError(f"the recipe {text!r} names no method: add one of {', '.join(METHODS)}")
    if steps.get("mix") and not isinstance(steps["method"], Learned):
        raise OptionError("mix blends the map of the method learned with the scan: name that method")
    return _build(Recipe, steps, "recipe")


def _parse_method(text: str) -> Method:
    name, _, listed = map(str.strip, text.partition(":"))
    if name not in METHODS:
        raise OptionError(f"{name!r} is no method ({', '.join(METHODS)}) and no step ({', '.join(_STEPS)})")
    values: dict[str, Any] = {}
    for pair in filter(str.strip, listed.split(",")):
        key, _, value = map(str.strip, pair.partition("="))
        if key not in METHODS[name].model_fields:
            known = ", ".join(METHODS[name].model_fields) or "none"
            raise OptionError(f"{name} has no parameter {key!r}; its parameters: {known}")
        _set_once(values, key, value)
    return _build(METHODS[name], values, name)


def _parse_zone(text: str, base: Recipe) -> Zone:
    match = _ZONE.fullmatch(text)
    corners = [_BOX.fullmatch(part) for part in match[2].split("+")] if match else []
    if not match or not all(corners):
        raise OptionError(f"{text!r} is no zone: write @x,y,w,h=RECIPE")
    boxes, recipe = tuple(Box(*map(int, one.groups())) for one in corners if one), parse_recipe(match[3])
    if not all(box.area for box in boxes):
        raise OptionError(f"the zone {text!r} is empty: give it a width and a height")
    if recipe != recipe.for_any_page() or recipe.scale not in (1, base.scale):
        raise OptionError(
            "a zone shares the page's turn, skew and scale, and its outline: set them in the first recipe"
        )
    return _build(Zone, {"boxes": boxes, "recipe": recipe.but(scale=1), "role": match[1]}, "zone")


def _set_once(values: dict[str, Any], key: str, value: Any) -> None:
    if key in values:
        raise OptionError(f"{key} is given twice: keep one")
    values[key] = value


def _build(model: type[_Model], values: dict[str, Any], what: str) -> _Model:
    try:
        return model(**values)
    except ValidationError as error:
        first = error.errors()[0]
        message = first["msg"].removeprefix("Value error, ")
        raise OptionError(" ".join([what, *map(str, first["loc"][:1])]) + f": {message}") from None
