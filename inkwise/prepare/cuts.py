"""Applies `--split` and `--crop` to a scan, which gives one or two pages, each with its crop."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace

from inkwise.geometry.perspective import Crop
from inkwise.imaging.polygons import Polygon, as_polygon
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import Part, Sought
from inkwise.options import Options
from inkwise.prepare.master import Master
from inkwise.render.recipe import Plan

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Cut:
    """One page of a scan."""

    crop: Crop | None = None
    part: Part | None = None
    gutter: Polygon | None = None
    not_found: tuple[Sought, ...] = ()
    paper: Array | None = None  # the outline of what the crop holds of the sheet

    @property
    def is_spread(self) -> bool:
        return self.gutter is not None and self.part is None


UNCUT = Cut()


def cuts(
    page: Page, given: Plan | None, options: Options, lies_sideways: Callable[[], bool] | None = None
) -> list[Cut]:
    """The scan's pages in reading order. A plan that already has a crop or zones is not cut again.

    The fold of a letter that lies sideways looks like the gutter of a book in vertical writing. Only OCR can
    tell them apart, so `lies_sideways` is called in that case.
    """
    if given and (given.is_fitted or given.base.crop or given.base.dewarp):
        return [UNCUT]
    master, crops = Master(page.pixels), options.crop != "none"
    may_be_spread = options.split != "no" or crops or page.pixels.shape[1] > page.pixels.shape[0]
    ends = master.gutter(surely=options.split != "always") if may_be_spread else None
    may_be_a_fold = ends is not None and options.split != "always"
    if may_be_a_fold and lies_sideways and master.writing_runs_down() and lies_sideways():
        ends = None
    gutter = None if ends is None else as_polygon(ends)
    _log.debug("the gutter is %s", gutter)
    if ends is not None and options.split != "no":
        halves = master.halves(ends, to_the_sheet=crops)
        first, second = halves[::-1] if options.page_order == "rtl" else halves
        cut = Cut(
            first, "a", gutter, ("sheet",) if crops and not master.sheet else (), master.paper_in(first)
        )
        return [
            cut,
            replace(cut, crop=second, part="b", paper=master.paper_in(second)),
        ]
    crop = master.page() if crops else None
    sought: dict[Sought, bool] = {"sheet": crops and not crop, "gutter": options.split != "no"}
    missed = tuple(name for name, is_missed in sought.items() if is_missed)
    cut = Cut(crop, None, gutter, missed)
    return [replace(cut, paper=master.paper_in(crop)) if crop else cut]
