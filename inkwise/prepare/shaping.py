"""The steps that need an upright page: straightening its lines, and cutting it to its content."""

import logging
import math
from dataclasses import replace

from inkwise.analysis.content import content_box
from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.options import Options
from inkwise.prepare.skew import find_skew
from inkwise.prepare.view import PageView
from inkwise.render.syntax import parse_plan

_log = logging.getLogger(__name__)
_MARGIN = 0.04  # of the page's mean side


def straightened(view: PageView, scan: Array) -> PageView:
    skew = find_skew(view.survey, view.canvas.frame)
    _log.debug("the lines are %s degrees from level", skew)
    return view.reshaped(scan, replace(view.shape, skew=skew)) if skew else view


def with_margin(view: PageView) -> Box | None:
    """What `--crop content` keeps."""
    content = content_box(view.canvas.scan.pixels, view.regions)
    margin = _MARGIN * math.sqrt(view.canvas.frame.area)
    return content and content.grown(round(margin), round(margin))


def shared_size(options: Options) -> Box | None:
    """The preferred recipe's `trim`, by which a document's pages get one size."""
    return parse_plan(options.prefer).base.trim if options.prefer else None


def padded(view: PageView, scan: Array, shared: Box) -> PageView:
    """In the middle of a sheet of that size, lying either way. A larger page, such as a fold-out, stays."""
    frame = view.canvas.frame
    width, height = sorted(shared[2:], reverse=frame.w > frame.h)
    if width < frame.w or height < frame.h or (width, height) == frame[2:]:
        return view
    box = Box((frame.w - width) // 2, (frame.h - height) // 2, width, height)
    return view.reshaped(scan, replace(view.shape, trim=view.unturned.box(box)))


def trimmed(view: PageView, scan: Array, options: Options) -> PageView:
    """To its content, and at least as large as the size that its document's pages share."""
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
