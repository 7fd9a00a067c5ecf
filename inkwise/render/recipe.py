"""Recipes and Plans, and their text form."""

from collections.abc import Callable
from typing import Any, Literal, Self

from pydantic import BaseModel, Field

from inkwise.geometry.affine import Scale
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.transform import Transform
from inkwise.imaging.colour import GreyMode
from inkwise.model.box import Box
from inkwise.render.methods.classical.white import White
from inkwise.render.methods.method import Method
from inkwise.render.numbers import BoxStep, CropStep, MeshStep, Outlines, value_text

Role = Literal["picture", "panel", "mark", "mend", "kept", "erased"]
_ALIGNING = ("crop", "dewarp", "turn", "skew", "trim", "exact")
PAGE_STEPS = (*_ALIGNING, "scale", "sheet", "tone")  # they belong to one page, and its zones share them
_BEFORE_METHOD = ("grey", *_ALIGNING, "scale", "invert", "mix", "smooth", "sharpen")
_AFTER_METHOD = ("weight", "despeckle", "thin", "border", "sheet", "add", "erase", "tone")


class Recipe(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The steps run in the order of these fields. Lengths are in pixels after scaling."""

    grey: GreyMode = "luma"
    crop: CropStep = None  # four corners of the scan, to a rectangle
    dewarp: MeshStep = None
    turn: Literal[0, 90, 180, 270] = 0  # clockwise
    skew: float = Field(default=0, ge=-45, le=45)  # degrees, anticlockwise
    trim: BoxStep = None  # as the page lies before it is turned
    exact: bool = False  # it is resampled in integer arithmetic, alike on every processor
    scale: float = Field(default=1, ge=0.05, le=16)
    invert: bool = False
    mix: float = Field(default=0, ge=0, le=1)  # the share of the scan's own darkness in `learned`'s map
    smooth: float = Field(default=0, ge=0, le=50)  # a Gaussian's sigma
    sharpen: float = Field(default=0, ge=0, le=50)  # an unsharp mask's sigma
    method: Method
    weight: int = Field(default=0, ge=-5, le=5)  # lighter or darker
    despeckle: bool | int = Field(default=False, ge=0, le=1000)  # the type's height; bare, it is measured
    thin: int = Field(default=0, ge=0, le=1000)  # the type's height, by which rules are known
    border: bool = False
    sheet: Outlines = ()  # in the aligned page's own pixels; all else goes white, in the zones too
    tone: Literal["grey", "colour"] | None = None  # the page is delivered so, cleaned by its one-bit version
    add: bool = False  # in a zone: its ink joins what lies beneath, and its paper erases nothing
    erase: bool = False  # in a zone: its paper erases what lies beneath, and its ink adds nothing

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def for_any_page(self) -> Self:
        """Return the recipe without the steps that were fitted to one page. Its scale stays."""
        return self.but(**{step: Recipe.model_fields[step].default for step in (*_ALIGNING, "sheet", "tone")})

    @property
    def shape(self) -> Alignment:
        return Alignment(self.crop, self.dewarp, self.skew, self.trim, self.turn, self.exact)

    def alignment(self, scan: Box) -> Transform:
        """Return the transform from a scan with that frame to the aligned page, where zones are given."""
        return self.shape.transform(scan)

    def transform(self, scan: Box) -> Transform:
        """Return the transform from a scan with that frame to the delivered image."""
        alignment = self.alignment(scan)
        return alignment.then(Scale(alignment.frame, self.scale, self.exact))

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
        return name if value is True else f"{name}={value_text(value)}"


class Zone(BaseModel, frozen=True):
    """Parts of the aligned page, in its own pixels, that share a recipe and the page's scale.

    The role says why the zone is there, and never changes a pixel. Plans from version 1.0 have none.
    """

    boxes: tuple[Box, ...]
    recipe: Recipe
    role: Role | None = None

    @classmethod
    def of(cls, role: Role | None, recipe: Recipe, *boxes: Box) -> "Zone":
        return cls(boxes=boxes, recipe=recipe.for_any_page().but(scale=1), role=role)

    def __str__(self) -> str:
        boxes = "+".join(",".join(map(str, box)) for box in self.boxes)
        return f"@{self.role + ':' if self.role else ''}{boxes}={self.recipe.but(scale=1)._text(always=())}"


class Plan(BaseModel, frozen=True):
    """All that was decided for one page. Later zones lie on top of earlier ones."""

    base: Recipe
    zones: tuple[Zone, ...] = ()

    @property
    def is_fitted(self) -> bool:
        """Whether it names places on the aligned page, which no further step may then move."""
        return bool(self.zones or self.base.sheet or self.base.trim)

    @property
    def erased(self) -> list[Box]:
        return [box for zone in self.zones if isinstance(zone.recipe.method, White) for box in zone.boxes]

    def with_base(self, **changes: Any) -> "Plan":
        return Plan(base=self.base.but(**changes), zones=self.zones)

    def with_zones(self, *zones: Zone) -> "Plan":
        return Plan(base=self.base, zones=(*self.zones, *zones))

    def moved(self, place: Callable[[Box], Box], frame: Box) -> "Plan":
        """Return the plan with its sheet and its zones, clipped to `frame`, mapped by `place`."""
        zones = []
        for zone in self.zones:
            inside = (box.intersection(frame) for box in zone.boxes)
            if boxes := [place(box) for box in inside if box.area]:
                zones.append(Zone.of(zone.role, zone.recipe, *boxes))
        sheet = tuple(tuple(place(Box(x, y, 0, 0))[:2] for x, y in outline) for outline in self.base.sheet)
        return Plan(base=self.base.but(sheet=sheet), zones=tuple(zones))

    def __str__(self) -> str:
        return ";".join(map(str, (self.base, *self.zones)))
