"""Adds a page's place in its scan to its report."""

from inkwise.geometry.perspective import Crop
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.report import Geometry, Report
from inkwise.options import Options
from inkwise.prepare.cuts import Cut
from inkwise.prepare.shaping import shared_size
from inkwise.render.syntax import parse_plan

_PAPERS = ((8.27, 11.69), (8.5, 11))  # A4 and Letter, in inches
_SAME_SHAPE = 0.03
_LIKELY_SIZES = (0.7, 1.3)  # the type's estimate of the resolution, over the paper's


def placed(report: Report, page: Page, cut: Cut, options: Options) -> Report:
    """The report with its `part` and `geometry`, and the resolution that the sheet's shape implies."""
    base = parse_plan(report.recipe).base
    if not (base.crop or base.dewarp or base.trim or cut.gutter or cut.not_found):
        return report
    crop = base.crop or Crop.to(Box.of(page.pixels))
    geometry = Geometry(outline=crop.corners, gutter=cut.gutter, not_found=cut.not_found)
    is_guessed = base.crop and options.crop != "none" and "dpi_assumed" in report.flags and not options.dpi
    dpi = _by_its_paper(crop, report.dpi / report.scale) if is_guessed and not shared_size(options) else None
    return report.model_copy(
        update={
            "part": cut.part,
            "geometry": geometry,
            "dpi": round(dpi * report.scale, 2) if dpi else report.dpi,
        }
    )


def _by_its_paper(sheet: Crop, estimate: float) -> float | None:
    """The resolution at which the sheet is A4 or Letter, if its shape and the size of its type agree."""
    short, long = sorted(sheet.size)
    for width, height in _PAPERS:
        dpi = long / height
        if (
            abs(short / width / dpi - 1) < _SAME_SHAPE
            and _LIKELY_SIZES[0] < estimate / dpi < _LIKELY_SIZES[1]
        ):
            return dpi
    return None
