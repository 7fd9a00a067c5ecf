"""Which way up a page is, by reading a few of its lines each way."""

import logging
from functools import partial

from inkwise.analysis.text_regions import first_lines, spread_sample
from inkwise.geometry.affine import turned
from inkwise.ocr.session import OcrSession
from inkwise.scoring.accuracy import legibility
from inkwise.search.candidates import for_a_glance
from inkwise.search.tuning import Tuning
from inkwise.search.view import PageView

_log = logging.getLogger(__name__)


def upright(page: PageView, scale: float, session: OcrSession, tuning: Tuning) -> PageView:
    """Turned so that its text is upright. In doubt, as it is."""
    read = partial(probe, scale=scale, session=session, tuning=tuning)
    _log.debug("reading with %s %s", session.engine.name, session.engine.version)
    as_scanned = read(page, 0)
    if as_scanned >= tuning.surely_upright:
        return page
    sideways = PageView.of(turned(page.canvas.scan.grey(), 90))
    others = {180: read(page, 180)}
    # Few lines across a page that has many as scanned: it is not sideways, and two probes are saved.
    if 3 * sideways.layout.survey.letter_count > page.layout.survey.letter_count:
        others |= {90: read(sideways, 0), 270: read(sideways, 180)}
    _log.debug("the legibility is %.2f as scanned, and by turn %s", as_scanned, others)
    best = max(others, key=others.__getitem__)
    is_better = others[best] >= max(tuning.readable_turned, tuning.clearly_better_turned * as_scanned)
    return page.turned(best) if is_better else page


def probe(view: PageView, turn: int, scale: float, session: OcrSession, tuning: Tuning) -> float:
    """The legibility of a few of its lines, as they are or, with a turn of 180, upside down."""
    region = view.layout.body or next(iter(view.layout.panels), None)
    if region is None:
        return 0
    lines = first_lines(spread_sample(region), tuning.probe_letters)
    crops = view.canvas.parts(for_a_glance(region, scale), [line.box for line in lines])
    pairs = zip(lines, crops, strict=True)
    return legibility(session.line(line.levelled(turned(crop, turn))) for line, crop in pairs)
