"""The steps that need an upright page: dewarping, deskewing, and cropping to the content."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import cv2
import numpy as np

from inkwise.analysis.content import content_box
from inkwise.analysis.rast import find_lines
from inkwise.analysis.ridges import find_ridges
from inkwise.geometry.affine import Turn
from inkwise.geometry.transform import Transform
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.segmentation import PageLine
from inkwise.options import Options
from inkwise.prepare.dewarp import find_flattening, has_lines
from inkwise.prepare.view import PageView
from inkwise.render.detectors.survey import Survey
from inkwise.render.syntax import parse_plan

_log = logging.getLogger(__name__)
_MARGIN = 0.04  # of the page's mean side
_LEAST_SKEW = 0.15  # degrees; less is not worth the blur of resampling


def dewarped(view: PageView, scan: Array, lines: Sequence[PageLine] = ()) -> PageView:
    """Flattens a bent page, unless that leaves its text `lines` less level than they were."""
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
    """The mean rise or fall of the long lines after that transform, in pixels."""
    spans = (np.ptp(move.points(line.baseline), axis=0) for line in lines if line.length > 8 * line.thickness)
    return float(np.mean([down for across, down in spans if across > down] or [0]))


def straightened(view: PageView, scan: Array) -> PageView:
    """Rotates the page until its lines are level."""
    skew = _skew(view.survey, view.canvas.frame)
    _log.debug("the lines are %s degrees from level", skew)
    return view.reshaped(scan, replace(view.shape, skew=skew)) if skew else view


def _skew(found: Survey, frame: Box) -> float:
    """The anticlockwise rotation, in degrees, that levels the lines."""
    slopes = [line.slope for line in find_lines(found.letters, found.height, frame)]
    skew = round(math.degrees(math.atan(median(slopes or [0]))), 2)
    return skew if abs(skew) >= _LEAST_SKEW else 0


def with_margin(view: PageView) -> Box | None:
    """The box that `--crop content` keeps: the content and a margin. None if the page is empty."""
    content = content_box(view.canvas.scan.pixels, view.regions)
    margin = _MARGIN * math.sqrt(view.canvas.frame.area)
    return content and content.grown(round(margin), round(margin))


def shared_size(options: Options) -> Box | None:
    """The size that all pages of a document get, which is the `trim` of the preferred recipe."""
    return parse_plan(options.prefer).base.trim if options.prefer else None


def padded(view: PageView, scan: Array, shared: Box) -> PageView:
    """Centres the page on a sheet of that size, upright or sideways. A larger page is left as it is."""
    frame = view.canvas.frame
    width, height = sorted(shared[2:], reverse=frame.w > frame.h)
    if width < frame.w or height < frame.h or (width, height) == frame[2:]:
        return view
    box = Box((frame.w - width) // 2, (frame.h - height) // 2, width, height)
    return view.reshaped(scan, replace(view.shape, trim=view.unturned.box(box)))


def trimmed(view: PageView, scan: Array, options: Options) -> PageView:
    """Crops the page to its content, but to no less than the size that its document's pages share."""
    content, shared = with_margin(view), shared_size(options)
    _log.debug("the content is %s", content)
    view = view if content else view.missing("content")
    frame = view.canvas.frame
    if content is None and shared is None:
        return view
    box = content or Box(frame.w // 2, frame.h // 2, 1, 1)
    if shared:
        width, height = (shared.h, shared.w) if view.turn % 180 else (shared.w, shared.h)
        width, height = max(width, box.w), max(height, box.h)
        box = Box(box.x - (width - box.w) // 2, box.y if content else box.y - height // 2, width, height)
    return view.reshaped(scan, replace(view.shape, trim=view.unturned.box(box)))
