"""`dewarp`: the page is flattened if it is bent, and stays so if it reads no worse."""

import logging
from dataclasses import replace

import cv2
import numpy as np

from inkwise.analysis.ridges import find_ridges
from inkwise.geometry.affine import Scale, Turn
from inkwise.geometry.transform import Transform
from inkwise.imaging.darkness import darkness, paper_level
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.session import OcrSession
from inkwise.prepare.dewarp import find_flattening, has_lines
from inkwise.scoring.accuracy import sure_letters
from inkwise.search.view import PageView

_log = logging.getLogger(__name__)
_READ_SHARE = 0.25  # of the lines
_READ_TYPE = 24  # pixels
_NOISE = 0.03  # of the letters read: resampling alone changes so many


def dewarped(view: PageView, scan: Array, session: OcrSession | None) -> PageView:
    """With no `session`, nothing is checked."""
    layout, height = view.layout, view.layout.survey.height
    ridges = find_ridges(_positive(view), height, layout.content_mask(0.25))
    if not has_lines(ridges):
        return view.missing("lines")
    flattening = find_flattening(ridges, height, view.canvas.frame)
    if flattening is None:
        _log.debug("the page is flat")
        return view.missing("bend")
    mesh = flattening.mesh(view.unturned)
    flat = view.reshaped(scan, replace(view.shape, dewarp=mesh))
    if session:
        move = view.unturned.then(mesh).then(Turn(mesh.frame, -view.unturned.clockwise))
        band = _most_bent_band(ridges, move, height)
        before = _read(view, _before(band, move).intersection(view.canvas.frame), height, session)
        old = _sure_within(before.mapped(move.box), band, height)
        new = _sure_within(_read(flat, band, height, session), band, height)
        _log.debug("in %s, %d letters read surely when flat and %d when bent", band, new, old)
        if new < (1 - _NOISE) * old:
            return view.missing("bend")
    return flat


def _positive(view: PageView) -> Array:
    grey = view.canvas.scan.grey()
    return cv2.bitwise_not(grey) if view.layout.is_negative else grey


def _most_bent_band(ridges: list[Array], move: Transform, height: float) -> Box:
    """On the flat page."""
    rows = move.points(np.array([line[len(line) // 2] for line in ridges]))[:, 1]
    order, count = np.argsort(rows), max(min(8, len(rows)), round(_READ_SHARE * len(rows)))
    first = int(np.convolve([np.ptp(ridges[i][:, 1]) for i in order], np.ones(count), "valid").argmax())
    top, bottom = rows[order[first]] - 1.5 * height, rows[order[first + count - 1]] + 1.5 * height
    return Box.between(0, top, move.frame.w, bottom).intersection(move.frame)


def _before(band: Box, move: Transform) -> Box:
    outline = move.points_back(
        np.array([(x, y) for x in np.linspace(0, band.w, 9) for y in (band.y, band.bottom)])
    )
    return Box.between(*outline.min(axis=0), *outline.max(axis=0))


def _read(view: PageView, box: Box, height: float, session: OcrSession) -> Reading:
    if not box.area:
        return Reading()
    scale = Scale(Box(0, 0, box.w, box.h), min(3, _READ_TYPE / height))
    grey = scale.pixels(_positive(view)[box.slices])
    lit = cv2.bitwise_not(darkness(grey, paper_level(grey, 1.2 * _READ_TYPE)))
    return session.page(lit).mapped(lambda word: scale.box_back(word).moved(box.x, box.y))


def _sure_within(reading: Reading, band: Box, height: float) -> float:
    """Clear of the lines that the band cuts."""
    middles = ((word, word.box.y + word.box.h / 2) for word in reading.words)
    return sure_letters([word for word, y in middles if band.y + height <= y <= band.bottom - height])
