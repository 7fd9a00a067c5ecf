"""Changes a page's crop while keeping its dewarping and deskewing."""

import math
from dataclasses import replace

import numpy as np

from inkwise.geometry.alignment import Alignment
from inkwise.geometry.mesh import Mesh
from inkwise.geometry.perspective import Crop
from inkwise.model.box import Box
from inkwise.model.pixels import Array


def recropped(shape: Alignment, scan: Box, quad: Array) -> Alignment:
    """The alignment with `quad` as the page's corners. It has no `trim`, since the corners replace it."""
    box = Box.around(quad)
    crop = Crop.to(box) if np.array_equal(Crop.to(box).corners, quad) else Crop.in_perspective(quad, scan)
    flat = replace(shape, trim=None, turn=0).transform(scan)
    if shape.dewarp:
        landed = flat.points(quad)
        within = Box.around(landed)
        grid = np.stack(np.meshgrid(np.linspace(0, within.w, 40), np.linspace(0, within.h, 40)), -1).reshape(
            -1, 2
        )
        bent = crop.points(flat.points_back(grid + within[:2]))
        controls = shape.dewarp.columns, len(shape.dewarp.shifts) // shape.dewarp.columns
        return Alignment(
            crop, Mesh.fitted(grid, bent, (within.w, within.h), controls), turn=shape.turn, exact=True
        )
    level = np.array([(0.25, 0.5), (0.75, 0.5)]) * flat.frame[2:]
    across, down = np.diff(crop.points(flat.points_back(level)), axis=0)[0]
    skew = round(math.degrees(math.atan2(down, across)), 2) if shape.skew else 0
    return Alignment(crop, skew=skew if abs(skew) <= 45 else 0, turn=shape.turn, exact=True)
