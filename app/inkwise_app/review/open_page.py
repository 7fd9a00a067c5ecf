"""A page under review as it is now, and the results that it can be given. It lives in a page process."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from inkwise import overrides
from inkwise.model.box import Box
from inkwise.model.edits import MOST_PLACES, Edits, Place
from inkwise.model.errors import OptionError
from inkwise.model.page import Page
from inkwise.model.pixels import Mask
from inkwise.model.report import BinarizedPage, Report, ScanFacts
from inkwise.overrides.boxes import with_boxes, without_boxes
from inkwise.overrides.places import located, place_of, transform_of
from inkwise.render.syntax import parse_plan
from inkwise_app.review.choice import Look
from inkwise_app.review.cost import require_affordable
from inkwise_app.review.reviewed_page import ReviewedPage

_AnyPlace = TypeVar("_AnyPlace", bound=Place)
_VISIBLE = 32  # grey levels by which a pixel of a toned page must change to count


class OpenPage:
    def __init__(self, page: ReviewedPage) -> None:
        self.page = page
        self.image, report = page.result()
        if self.image.ndim == 2 and parse_plan(report.recipe).base.tone == "colour":
            self.image = np.dstack([self.image] * 3)  # the decoder takes colourless RGB for grey
        self.report, self.edits = self._with_scan_size(report), report.edits or Edits()

    @cached_property
    def scan(self) -> Page:
        return self.page.scan()

    @property
    def plan(self) -> str:
        """The page's plan without the operator's boxes."""
        return without_boxes(self.report.recipe, self.edits)

    @property
    def searched_plan(self) -> str:
        return self.report.override.searched_recipe if self.report.override else self.report.recipe

    @property
    def look(self) -> Look:
        """The choice that gives the page's plan."""
        base, searched = parse_plan(self.plan).base, parse_plan(self.searched_plan).base
        return Look(
            recipe=str(base.but(weight=0)),
            trial=self.edits.trial,
            weight=base.weight,
            turn=(base.turn - searched.turn) % 360,
        )

    def planned(self, look: Look) -> tuple[str, Edits]:
        """The plan beneath the boxes, and the edits that go with it."""
        require_affordable(look.recipe, self.report)
        plan = overrides.adjusted_plan(self.report, look.recipe, look.weight, look.trial)
        if look.corners:
            plan = overrides.recropped_plan(self.scan, plan, look.corners)
        plan = overrides.turned_plan(self.scan, plan, look.turn)
        drawn = {
            name: self._drawn(boxes, getattr(self.edits, name), plan)
            for name in ("erase", "pictures")
            if (boxes := getattr(look, name)) is not None
        }
        return plan, self.edits.model_copy(update={**drawn, "trial": look.trial})

    def chosen(self, plan: str, edits: Edits, may_be_the_searchs: bool = True) -> BinarizedPage:
        if may_be_the_searchs and plan == self.searched_plan and edits == edits.without_choice:
            return self.undone()
        was = self.edits
        # What a box or another language has replaced is found again only from the search's report.
        goes_back = (was.lang and not edits.lang) or not _outlines(was) <= _outlines(edits)
        report = self._searched().report if goes_back else self.report
        return overrides.with_choice(self.scan, self.page.options, report, plan, edits)

    def undone(self) -> BinarizedPage:
        searched = self._searched() if self.report.override else BinarizedPage(self.image, self.report)
        return overrides.with_edits(searched, self.page.options, self.edits.without_choice)

    def edited(self, **changes: object) -> BinarizedPage:
        edits = self.edits.model_copy(update=changes)
        return overrides.with_edits(BinarizedPage(self.image, self.report), self.page.options, edits)

    def recropped(self, corners: list[tuple[float, float]]) -> BinarizedPage:
        return self.chosen(*self.planned(self.look.model_copy(update={"corners": corners})))

    def restoring(self, box: Box) -> tuple[str, Mask]:
        """The plan that restores a box of `lost`, and the pixels that it changes."""
        self.require_listed(box)
        plan = overrides.restored_plan(self.scan, self.report.model_copy(update={"recipe": self.plan}), box)
        image = overrides.preview(self.scan, with_boxes(self.scan, plan, self.edits))
        changed = (
            abs(np.atleast_3d(image).astype(np.int16) - np.atleast_3d(self.image)).max(axis=2) > _VISIBLE
        )
        if not changed[box.slices].any():
            raise OptionError("Restore finds nothing to add there: dismiss the box, or keep it as a picture")
        return plan, changed

    def require_listed(self, box: Box) -> None:
        if box not in self.report.lost:  # it may belong to another version of the page
            raise OptionError(f"box: the report's `lost` doesn't list {list(box)}: fetch the report again")

    def place(self, box: Box) -> Place:
        return place_of(box, transform_of(self.report))

    def _drawn(self, boxes: Sequence[Box], earlier: Sequence[Place], plan: str) -> tuple[Place, ...]:
        """The boxes as places. One that is named again keeps its place, as does one that is cropped away."""
        transform = transform_of(self.report, plan)
        earlier = located(earlier, transform)
        known = {place.box: place for place in earlier}
        named = (known.get(box) or place_of(box, transform) for box in dict.fromkeys(boxes))
        return limited((*named, *(place for place in earlier if not place.box.area)), MOST_PLACES, "boxes")

    def _searched(self) -> BinarizedPage:
        image, report = self.page.searched_result()
        return BinarizedPage(image, self._with_scan_size(report))

    def _with_scan_size(self, report: Report) -> Report:
        return report if report.scan else report.model_copy(update={"scan": ScanFacts.of(self.scan)})


def limited(places: tuple[_AnyPlace, ...], most: int, what: str) -> tuple[_AnyPlace, ...]:
    if len(places) > most:
        raise OptionError(f"a page has at most {most:,} {what}: undo some first")
    return places


def _outlines(edits: Edits) -> set[object]:
    return {(name, place.outline) for name in ("erase", "pictures") for place in getattr(edits, name)}
