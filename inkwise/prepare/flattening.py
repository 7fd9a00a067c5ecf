"""`dewarp`: the page is flattened if it is bent, and stays so if that leaves its lines more level."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from inkwise.analysis.ridges import find_ridges
from inkwise.geometry.affine import Turn
from inkwise.geometry.transform import Transform
from inkwise.model.pixels import Array
from inkwise.model.segmentation import PageLine
from inkwise.prepare.dewarp import find_flattening, has_lines
from inkwise.prepare.view import PageView

_log = logging.getLogger(__name__)


def dewarped(view: PageView, scan: Array, lines: Sequence[PageLine] = ()) -> PageView:
    """`lines` are those of the page as it came. With none, nothing is checked."""
    regions, height, grey = view.regions, view.survey.height, view.canvas.scan.grey()
    ridges = find_ridges(
        cv2.bitwise_not(grey) if regions.is_mostly_dark else grey, height, regions.on_the_sheet(0.25)
    )
    if not has_lines(ridges):
        return view.missing("lines")
    flattening = find_flattening(ridges, height, view.canvas.frame)
    if flattening is None:
        _log.debug("the page is flat")
        return view.missing("bend")
    mesh = flattening.mesh(view.unturned)
    level = Turn(Turn(view.canvas.frame, -view.turn).frame, view.turn)
    flat = level.then(view.unturned).then(mesh).then(Turn(mesh.frame, -view.unturned.clockwise))
    before, after = (_unevenness(lines, move) for move in (level, flat))
    _log.debug("the lines stray by %.1f pixels when flat and by %.1f when bent", after, before)
    return view.missing("bend") if after > before else view.reshaped(scan, replace(view.shape, dewarp=mesh))


def _unevenness(lines: Sequence[PageLine], move: Transform) -> float:
    """How far the long lines are from level after that transform, on average."""
    spans = (np.ptp(move.points(line.baseline), axis=0) for line in lines if line.length > 8 * line.thickness)
    return float(np.mean([down for across, down in spans if across > down] or [0]))
