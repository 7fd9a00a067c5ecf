"""A bound on what an operator's recipe may cost, since the server's own processes draw it."""

from inkwise.model.errors import OptionError
from inkwise.model.report import Report
from inkwise.render.methods.classical.gaussian import Gaussian
from inkwise.render.syntax import parse_plan

# Only a Gaussian blur costs more as it widens: about a second of CPU for 2,000 taps on a megapixel.
_TAPS_PER_SIGMA = 12
_ORDINARY_TAPS = 600  # as slow as the slowest method, so allowed on a page of any size
_MOST_TAPS_TIMES_MEGAPIXELS = 10_000


def require_affordable(recipe: str | None, report: Report) -> None:
    if not recipe:
        return
    base = parse_plan(recipe).base
    window = base.method.w if isinstance(base.method, Gaussian) else 0
    taps = window + _TAPS_PER_SIGMA * (base.smooth + base.sharpen)
    most = max(_ORDINARY_TAPS, _MOST_TAPS_TIMES_MEGAPIXELS * 1e6 / (report.width * report.height))
    if taps > most:
        raise OptionError(
            f"this recipe is too slow for a page of this size: keep gaussian's w plus {_TAPS_PER_SIGMA} "
            f"times smooth and sharpen under {most:.0f}, or send it as a job's `method`"
        )
