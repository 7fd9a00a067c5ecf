"""Recipes and Plans, and their text form."""

from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from inkwise.imaging.colour import GreyMode
from inkwise.methods.method import Method
from inkwise.model.box import Box

Turn = Literal[0, 90, 180, 270]
PAGE_STEPS = ("turn", "skew", "scale")
_BEFORE_METHOD = ("grey", *PAGE_STEPS, "invert", "smooth", "sharpen")
_AFTER_METHOD = ("weight", "despeckle", "border")


class Recipe(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The steps run in the order of these fields. Lengths are in pixels after scaling."""

    grey: GreyMode = "luma"
    turn: Turn = 0  # clockwise
    skew: float = Field(default=0, ge=-45, le=45)  # degrees, anticlockwise
    scale: float = Field(default=1, ge=0.05, le=16)
    invert: bool = False
    smooth: float = Field(default=0, ge=0, le=50)  # a Gaussian's sigma
    sharpen: float = Field(default=0, ge=0, le=50)  # an unsharp mask's sigma
    method: Method
    weight: int = Field(default=0, ge=-5, le=5)  # lighter or darker
    despeckle: bool | int = Field(default=False, ge=0, le=1000)  # the type's height; bare, it is measured
    border: bool = False

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def __str__(self) -> str:
        return self._text(always=("grey", "scale"))

    def _text(self, always: tuple[str, ...]) -> str:
        used = {name for name in _BEFORE_METHOD + _AFTER_METHOD if not self._is_default(name)}
        if used:
            used.update(always)
        before = [self._step(name) for name in _BEFORE_METHOD if name in used]
        after = [self._step(name) for name in _AFTER_METHOD if name in used]
        return "|".join([*before, str(self.method), *after])

    def _is_default(self, name: str) -> bool:
        return bool(getattr(self, name) == Recipe.model_fields[name].default)

    def _step(self, name: str) -> str:
        value = getattr(self, name)
        return name if value is True else f"{name}={str(value).removesuffix('.0')}"


class Zone(BaseModel, frozen=True):
    """A part of the turned and deskewed scan, in its own pixels. It shares the page's scale."""

    box: Box
    recipe: Recipe

    def __str__(self) -> str:
        return f"@{','.join(map(str, self.box))}={self.recipe.but(scale=1)._text(always=())}"


class Plan(BaseModel, frozen=True):
    """All that was decided for one page. Later zones lie on top of earlier ones."""

    base: Recipe
    zones: tuple[Zone, ...] = ()

    def with_base(self, **changes: Any) -> "Plan":
        return Plan(base=self.base.but(**changes), zones=self.zones)

    def __str__(self) -> str:
        return ";".join(map(str, (self.base, *self.zones)))
