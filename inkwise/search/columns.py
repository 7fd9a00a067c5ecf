"""Chinese, Japanese and Korean set in columns.

The search sees such a page turned anticlockwise, so that its columns are lines like any other.
"""

import logging
from dataclasses import replace

from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.engine import Engine, Extent
from inkwise.ocr.tesseract.languages import vertical_models
from inkwise.options import Options
from inkwise.search.context import Setup
from inkwise.search.orientation import probe
from inkwise.search.view import PageView

_log = logging.getLogger(__name__)


def in_columns(page: PageView, scale: float, options: Options, setup: Setup) -> PageView | None:
    """The page with its columns as lines, if it has columns and a model that reads them."""
    if not (models := vertical_models(options.lang)):
        return None
    session = for_columns(setup).session(options)
    across = page.turned(270)
    # Characters on a grid can be read either way, so their spacing tells which way the lines run.
    lined = max((across, page), key=lambda view: view.layout.survey.letter_count)
    found = {turn: probe(lined, turn, scale, session, setup.tuning) for turn in (0, 180)}
    _log.debug("as columns, the legibility is %s by turn from %s", found, lined.turn)
    best = max(found, key=found.__getitem__)
    if found[best] >= setup.tuning.readable_turned:
        return replace(page.turned((lined.turn + best) % 360) if best else lined, has_columns=True)
    is_asked_for = set(options.lang.split("+")) <= set(models)
    return replace(across, has_columns=True) if is_asked_for and lined is across else None


def for_columns(setup: Setup) -> Setup:
    def open_engine(name: str, lang: str, dictionary: bool) -> Engine:
        vertical = vertical_models(lang)
        every = "+".join(dict.fromkeys((*vertical, *lang.split("+"))))
        opened = (setup.open_engine(name, each, dictionary) for each in ("+".join(vertical), every))
        return _ColumnEngine(*opened)

    return replace(setup, open_engine=open_engine)


class _ColumnEngine:
    """A vertical model reads a turned column as a line. A page is set upright, for its level headings."""

    def __init__(self, lines: Engine, pages: Engine) -> None:
        self.name, self.version, self.languages = pages.name, pages.version, pages.languages
        self._lines, self._pages = lines, pages

    def read(self, image: Array, extent: Extent = "page") -> Reading:
        if extent == "line":
            return self._lines.read(image, extent)
        upright = Turn(Box.of(image), 90)
        return self._pages.read(upright.pixels(image), extent).mapped(upright.box_back)
