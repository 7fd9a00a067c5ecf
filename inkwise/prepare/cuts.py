"""What the options make of a scan before it is searched: one page or two, each with its crop."""

import logging
from dataclasses import dataclass, replace

from inkwise.analysis.sheet import Sheet
from inkwise.geometry.perspective import Crop
from inkwise.imaging.polygons import Polygon, as_polygon
from inkwise.model.page import Page
from inkwise.model.report import Part, Sought
from inkwise.options import Options
from inkwise.prepare.master import Master
from inkwise.render.recipe import Plan

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Cut:
    crop: Crop | None = None
    part: Part | None = None
    gutter: Polygon | None = None
    not_found: tuple[Sought, ...] = ()
    paper: Sheet | None = None  # that the crop holds

    @property
    def is_spread(self) -> bool:
        return self.gutter is not None and self.part is None


UNCUT = Cut()


def cuts(page: Page, given: Plan | None, options: Options) -> list[Cut]:
    """In the order of delivery. A plan that was fitted to its page says itself what is cut."""
    if given and (given.is_fitted or given.base.crop or given.base.dewarp):
        return [UNCUT]
    master, crops = Master(page.pixels), options.crop != "none"
    may_be_spread = options.split != "no" or crops or page.pixels.shape[1] > page.pixels.shape[0]
    ends = master.gutter(surely=options.split != "always") if may_be_spread else None
    gutter = None if ends is None else as_polygon(ends)
    _log.debug("the gutter is %s", gutter)
    if ends is not None and options.split != "no":
        halves = master.halves(ends, to_the_sheet=crops)
        first, second = halves[::-1] if options.page_order == "rtl" else halves
        cut = Cut(
            first, "a", gutter, ("sheet",) if crops and not master.sheet else (), master.paper_in(first)
        )
        return [cut, replace(cut, crop=second, part="b", paper=master.paper_in(second))]
    crop = master.page() if crops else None
    sought: dict[Sought, bool] = {"sheet": crops and not crop, "gutter": options.split != "no"}
    missed = tuple(name for name, is_missed in sought.items() if is_missed)
    return [Cut(crop, None, gutter, missed, master.paper_in(crop) if crop else None)]
