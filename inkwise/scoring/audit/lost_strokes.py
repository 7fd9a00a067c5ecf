"""Which of the missing strokes a reader would miss.

Show-through is blurred and comes in crowds, grain is small and lies everywhere, and a stain has no outline.
Lengths are in type heights, and areas in their squares. The constants were chosen by looking at what they
pick on real pages.
"""

import numpy as np

from inkwise.model.pixels import Array
from inkwise.scoring.audit.findings import Finding, Kind
from inkwise.scoring.audit.missing import Missing, Shapes

_SOFT, _SHARP, _CRISP, _KEEN = 0.75, 0.8, 0.88, 1.2
_ALONE, _PROMINENT, _NOTICEABLE = 10, 4.5, 3.2
_LETTER_GAP, _MARK_GAP = 0.2, 0.9  # between the pieces of one


def lost_strokes(missing: Missing, height: float) -> list[Finding]:
    if not len(missing.shapes):
        return []
    crowd = _crowd_contrast(missing.shapes, height)
    large = _marks(missing, height, crowd) + _dotted_lines(missing, height, crowd)
    small = _letters(missing, height, crowd)
    return large + [one for one in small if not any(_is_covered(one, mark) for mark in large)]


def _crowd_contrast(pieces: Shapes, height: float) -> float:
    """What ink must exceed, if the page has many faint shapes that don't stand out from one another."""
    in_a_crowd = (pieces.area >= 0.02 * height**2) & (
        (pieces.prominence < _PROMINENT) | (pieces.sharpness < _SHARP)
    )
    in_a_crowd &= (pieces.sharpness < _CRISP) | (pieces.in_line < 0.4)
    return (
        min(0.8, 1.3 * float(np.percentile(pieces.contrast[in_a_crowd], 85))) if in_a_crowd.sum() >= 15 else 0
    )


def _letters(missing: Missing, height: float, crowd: float) -> list[Finding]:
    pieces = missing.shapes
    stands_out = (pieces.prominence >= _NOTICEABLE) | (pieces.contrast >= 0.55)
    shows = pieces.contrast >= np.where(pieces.prominence >= _ALONE, 0.15, 0.2)
    shapes = missing.grouped(stands_out & shows & (pieces.sharpness >= 0.6), _LETTER_GAP * height)
    area, flecks = shapes.area / height**2, _fleck_contrast(shapes, height)
    is_plain = (shapes.sharpness >= _SHARP) & ((shapes.prominence >= _PROMINENT) | (shapes.contrast >= 0.8))
    is_letter_sized = (shapes.height >= 0.45 * height) & (area >= 0.07)
    in_a_gap = is_letter_sized & (shapes.in_line >= 0.4) & (shapes.beside > 0)
    is_loose = shapes.attached < 0.5

    is_sure = in_a_gap & is_plain & (shapes.contrast >= np.clip(0.8 * flecks, 0.2, 0.35))
    is_sure |= (
        in_a_gap
        & (shapes.sharpness >= _CRISP)
        & (shapes.prominence >= _NOTICEABLE)
        & (shapes.contrast >= 0.33)
    )
    # Alone, as a page number is, it must be darker than a fibre.
    is_sure |= is_letter_sized & is_plain & (shapes.contrast >= np.clip(1.2 * flecks, 0.35, 0.6))
    # The faded part of a letter.
    is_sure |= (
        is_plain & ~is_loose & (shapes.contrast >= 0.3) & (shapes.extent >= 0.3 * height) & (area >= 0.03)
    )
    # A stop, an accent or a dash: beside the text, and darker than the flecks elsewhere on this paper.
    is_stop = is_plain & is_loose & (shapes.beside > 0.5) & (area >= 0.015)
    is_sure |= is_stop & (
        shapes.contrast >= np.clip(1.4 * flecks, np.where(shapes.prominence > 8, 0.22, 0.35), 0.7)
    )
    # On clean paper, so is a dash or a sign that stands alone in a line.
    is_sure |= (
        is_plain
        & (shapes.in_line >= 0.65)
        & (shapes.prominence >= 8)
        & (shapes.contrast >= 0.3)
        & (area >= 0.03)
    )
    # And anywhere, whatever is as dark as print and larger than dust.
    is_sure |= is_plain & (shapes.contrast >= 0.6) & (area >= 0.025)
    is_sure &= (shapes.contrast >= crowd) | (shapes.dye >= 0.5)
    is_sure |= _are_signs(shapes, pieces, height)
    may_be = (
        in_a_gap
        & is_loose
        & (shapes.in_line >= 0.65)
        & (area >= 0.1)
        & (shapes.contrast >= max(0.5, 0.85 * crowd))
    )
    return [*_findings("stroke", shapes[is_sure]), *_findings("doubt", shapes[may_be & ~is_sure])]


def _are_signs(shapes: Shapes, pieces: Shapes, height: float) -> Array:
    """Faded stops and dashes, however small. They gather in the lines, where flecks lie anywhere."""
    is_sign: Array = (shapes.sharpness >= _SHARP) & (shapes.prominence >= _ALONE) & (shapes.in_line >= 0.4)
    is_fleck = _is_astray(pieces, height) & (pieces.in_line < 0.4) & (pieces.prominence >= 0.7 * _ALONE)
    is_sign &= 2 * is_sign.sum() > is_fleck.sum()
    return is_sign


def _fleck_contrast(shapes: Shapes, height: float) -> float:
    """What the small shapes away from the text reach. One or two may be anything."""
    flecks = np.sort(shapes.contrast[_is_astray(shapes, height)])
    return float(flecks[-3]) if len(flecks) >= 3 else 0


def _is_astray(shapes: Shapes, height: float) -> Array:
    is_astray: Array = (shapes.beside == 0) & (shapes.area < 0.07 * height**2)
    return is_astray


def _marks(missing: Missing, height: float, crowd: float) -> list[Finding]:
    """Stamps, notes, rules, drawings and pale words."""
    pieces = missing.shapes
    is_distinct = (pieces.prominence >= _NOTICEABLE) | (pieces.sharpness >= _KEEN)
    is_seen = (pieces.contrast >= 0.2) | ((pieces.contrast >= 0.08) & is_distinct)
    shapes = missing.grouped(is_seen & (pieces.extent >= 0.35 * height), _MARK_GAP * height)
    # The paler it is, the more there must be of it.
    weight = shapes.area / height**2 * np.minimum(shapes.contrast, 0.4) * (1 + 2 * shapes.dye)
    is_enough = (shapes.extent >= 1.2 * height) & (weight >= 0.12)
    is_ink = (shapes.contrast >= max(0.22, crowd)) | (shapes.dye >= 0.5) | (shapes.prominence >= 8)
    is_apart = (shapes.sharpness >= _SHARP) & (shapes.prominence >= _PROMINENT)
    is_crisp = is_enough & (shapes.sharpness >= _CRISP) & (shapes.contrast >= 0.2)
    is_mark = (is_enough & is_ink & is_apart) | (
        is_crisp & ((shapes.dye >= 0.5) | (shapes.contrast >= max(0.6, crowd)))
    )
    # Show-through and texture come in short pieces, and a pen's stroke runs on.
    is_mark |= (
        is_crisp
        & (shapes.sharpness >= 0.95)
        & (shapes.reach >= 3 * height)
        & (shapes.prominence >= _NOTICEABLE)
    )
    # A rule may be very pale. A crease or a scanner's streak is less level, or runs through the text.
    is_mark |= (
        is_apart
        & (shapes.sharpness >= 0.95)
        & (shapes.reach >= 8 * height)
        & (shapes.height < 0.4 * height)
        & (shapes.beside < 0.1)
    )
    # Fine hatching and words under glare are a little soft, and their own crowd keeps them from standing out.
    is_much = is_enough & (weight >= 0.25) & (shapes.sharpness >= _SOFT)
    is_mark |= is_much & (shapes.contrast >= 0.8) & (shapes.beside > 0.5)
    is_mark |= is_much & (shapes.contrast >= max(0.3, 1.3 * crowd)) & (shapes.prominence >= _NOTICEABLE)
    # A table's rules are far apart, and a stamp is small.
    is_pattern = (is_mark | is_crisp) & _is_behind_the_text(shapes, height) & (shapes.reach >= 4 * height)
    # A tint is nearly as dark as ink, and what stood on it may have gone with it.
    is_pattern |= ~is_mark & (weight >= 2) & (shapes.sharpness >= _SHARP) & (shapes.contrast >= 0.68)
    return [
        *_findings("pattern", shapes[is_pattern]),
        *_findings("stroke", shapes[is_mark & ~is_pattern]),
        *_findings("writing", shapes[is_crisp & ~is_mark & ~is_pattern & (weight >= 0.25)]),
    ]


def _dotted_lines(missing: Missing, height: float, crowd: float) -> list[Finding]:
    """Each dot or dash alone would pass for a fleck, but flecks don't stand in a row."""
    pieces = missing.shapes
    is_dot = (pieces.extent < 0.6 * height) & (pieces.prominence >= _NOTICEABLE) & (pieces.contrast >= 0.2)
    rows = missing.grouped(is_dot, _MARK_GAP * height)
    is_row = (rows.width >= np.maximum(1.5 * height, 3 * rows.reach)) & (rows.height < 0.25 * height)
    is_row &= (rows.sharpness >= _SOFT) & (rows.prominence >= _PROMINENT) & (rows.contrast >= crowd)
    return _findings("stroke", rows[is_row])


def _is_behind_the_text(shapes: Shapes, height: float) -> Array:
    is_behind: Array = (shapes.height > 3 * height) & (shapes.width > 15 * height) & (shapes.beside > 0.1)
    is_behind &= shapes.area > 0.025 * shapes.width * shapes.height
    return is_behind


def _findings(kind: Kind, shapes: Shapes) -> list[Finding]:
    """Writing may fade from one end to the other, and its palest letters must come back too."""
    levels = shapes.peak if kind == "pattern" else np.maximum(shapes.palest, 0.65 * shapes.peak)
    return [
        Finding(kind, box, level / 255) for box, level in zip(shapes.boxes(), levels.tolist(), strict=True)
    ]


def _is_covered(small: Finding, large: Finding) -> bool:
    """Restoring a mark restores what it holds; and what lies within a pattern is taken for a piece of it."""
    if small.box.intersection(large.box) != small.box or large.kind == "writing":
        return False
    return small.level >= 0.8 * large.level if large.kind == "stroke" else small.level < 1.3 * large.level
