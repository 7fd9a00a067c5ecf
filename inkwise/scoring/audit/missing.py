"""The strokes that a bitmap lacks, with the signs that tell lost ink from show-through, grain and stains."""

from dataclasses import dataclass, fields

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.imaging.darkness import odd, square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.scoring.audit.strokes import Strokes

# In type heights.
_SLACK = 0.07  # a bitmap's stroke may be this much thinner on each side
_SURROUNDINGS = (7, 4)
_BESIDE = 0.55  # a stop or an accent lies this near its letter
_SMALLEST_AREA = 0.008
_EDGE_LENGTH = 1.1
_STRAIGHT = 3  # longer than any letter
_WIDEST_RIM = 5

_RIM = 0.06  # of the page's mean side; the edges of the sheet and of the leaves below it lie here
_CELL = 4  # pixels; what varies slowly is worked out this much coarser


@dataclass(frozen=True)
class Shapes:
    """Each array has one entry for each shape. Lengths are in pixels, and darkness runs to 255."""

    left: Array
    top: Array
    right: Array
    bottom: Array
    area: Array
    reach: Array  # the extent of its pieces
    peak: Array  # its darkness
    palest: Array  # that of its palest piece
    contrast: Array  # its depth below the paper, over that of the ink around it
    sharpness: Array  # its outline's slope for its depth, over that of the page's ink
    prominence: Array  # in deviations of the ground around it, which grain and show-through raise
    in_line: Array  # 1 in the middle of a line of text, 0 between lines
    beside: Array  # the share of it that is near the bitmap's ink
    attached: Array  # 1 if it continues a stroke of the bitmap
    dye: Array  # from 0 to 1, how surely it has a colour that no stain has

    def __getitem__(self, chosen: Array) -> "Shapes":
        return Shapes(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.area)

    @property
    def width(self) -> Array:
        width: Array = self.right - self.left
        return width

    @property
    def height(self) -> Array:
        height: Array = self.bottom - self.top
        return height

    @property
    def extent(self) -> Array:
        extent: Array = np.maximum(self.width, self.height)
        return extent

    def boxes(self) -> list[Box]:
        return [
            Box.between(*row)
            for row in np.column_stack((self.left, self.top, self.right, self.bottom)).tolist()
        ]

    def merged(self, groups: Array) -> "Shapes":
        """One shape for each number in `groups`, which count from 0 with no gaps."""
        order = np.argsort(groups, kind="stable")
        starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
        ways = {
            "left": np.minimum,
            "top": np.minimum,
            "right": np.maximum,
            "bottom": np.maximum,
            "area": np.add,
            "palest": np.minimum,
        }
        merged = {name: way.reduceat(getattr(self, name)[order], starts) for name, way in ways.items()}
        for name in {field.name for field in fields(self)} - set(ways):
            merged[name] = np.add.reduceat((getattr(self, name) * self.area)[order], starts) / merged["area"]
        return Shapes(**merged)


class Missing:
    def __init__(self, strokes: Strokes, ink: Mask, where: Mask) -> None:
        """`ink` is the bitmap's, at the strokes' size. Only what lies in `where` counts."""
        self._strokes, self._ink = strokes, ink
        self._covered = cv2.dilate(ink, square(2 * _SLACK * strokes.height + 1))
        mask = cv2.bitwise_and(cv2.subtract(strokes.mask, self._covered), where)
        self._rim = min(_RIM * np.sqrt(mask.size), _WIDEST_RIM * strokes.height)
        self._edges = self._straight_edges(mask)
        mask = cv2.subtract(mask, self._edges)  # so that a letter which touches one stands alone
        parts = Components(mask)
        self._y, self._x = np.nonzero(mask)
        self._labels, self._count = parts.labels[self._y, self._x], parts.count
        shapes = self._measured(parts)
        counted = (shapes.area >= max(3, _SMALLEST_AREA * strokes.height**2)) & ~self._is_an_edge(shapes)
        self.shapes, self._kept_labels = shapes[counted], np.flatnonzero(counted)

    def grouped(self, chosen: Array, gap: float) -> Shapes:
        """The chosen shapes, merged where they are nearer than `gap`."""
        if not chosen.any():
            return self.shapes[chosen]
        cell, wanted = max(1, int(gap / 3)), np.zeros(self._count, bool)
        wanted[self._kept_labels[chosen]] = True
        among = wanted[self._labels]
        y, x = self._y[among] // cell, self._x[among] // cell
        y, x = y - y.min(), x - x.min()
        coarse = np.zeros((y.max() + 1, x.max() + 1), np.uint8)
        coarse[y, x] = 1
        reach = max(1, round(gap / cell))
        joined = cv2.connectedComponents(cv2.dilate(coarse, np.ones((reach, reach), np.uint8)))[1]
        group = np.zeros(self._count, int)
        group[self._labels[among]] = joined[y, x]
        groups = np.unique(group[self._kept_labels[chosen]], return_inverse=True)[1]
        return self.shapes[chosen].merged(groups)

    def _mean(self, plane: Array, cell: int = 1, weights: Array | None = None) -> Array:
        """Over each shape's pixels, of a plane that is `cell` times coarser than the scan."""
        y, x = np.minimum(self._y // cell, len(plane) - 1), np.minimum(self._x // cell, plane.shape[1] - 1)
        values = plane[y, x] if weights is None else plane[y, x] * weights
        mean: Array = np.bincount(self._labels, values, self._count) / np.maximum(
            np.bincount(self._labels, weights, self._count), 1
        )
        return mean

    def _measured(self, parts: Components) -> Shapes:
        strokes, height = self._strokes, self._strokes.height
        on_rim = (strokes.rim[self._y, self._x] > 0).astype(float)
        kept_rim = cv2.bitwise_and(strokes.rim, self._covered)
        usual_depth, usual_sharpness = strokes.depth_and_sharpness(kept_rim)
        peak = self._mean(strokes.peak)
        depth = peak - strokes.ground
        rim_depth = np.maximum(self._mean(strokes.peak, 1, on_rim) - strokes.ground, 1)
        # With little ink around a shape, the page's usual depth counts.
        ink_around = (
            self._around(cv2.bitwise_and(strokes.peak, kept_rim)) + 0.01 * (usual_depth + strokes.ground)
        ) / (self._around(kept_rim) / 255 + 0.01) - strokes.ground
        free = cv2.bitwise_not(cv2.dilate(self._covered | self._edges, square(0.1 * height)))
        ground, share = cv2.bitwise_and(strokes.dark, free), self._around(free) / 255 + 1e-3
        mean = self._around(ground) / share
        spread = np.sqrt(np.maximum(self._around(ground.astype(np.float32) ** 2) / share - mean**2, 1))
        dyed = (self._mean(strokes.dye) - self._around(strokes.dye) - 1) / np.maximum(depth, 1)
        dyed = np.clip(4 * dyed, 0, 1)
        coarse_ink = _coarse(self._ink)
        rows = cv2.blur(coarse_ink, (odd(6 * height / _CELL), 1))
        crest = cv2.dilate(rows, np.ones((odd(1.2 * height / _CELL), 1), np.uint8))
        return Shapes(
            *(parts.x, parts.y, parts.x + parts.w, parts.y + parts.h, parts.area),
            reach=np.maximum(parts.w, parts.h),
            peak=peak,
            palest=peak,
            contrast=depth / np.maximum(ink_around, 20),
            # A JPEG keeps colour at half the resolution.
            sharpness=self._mean(strokes.slope, 1, on_rim) / rim_depth / usual_sharpness * (1 + 0.5 * dyed),
            prominence=(peak - mean) / spread,
            in_line=self._mean(rows / np.maximum(crest, 16), _CELL),
            beside=self._mean(cv2.dilate(coarse_ink, square(2 * _BESIDE * height / _CELL)) > 60, _CELL),
            attached=(self._mean(cv2.dilate(self._covered, square(3))) > 0).astype(float),
            dye=dyed,
        )

    def _around(self, plane: Array) -> Array:
        across, down = (odd(side * self._strokes.height / _CELL) for side in _SURROUNDINGS)
        return self._mean(cv2.blur(_coarse(plane.astype(np.float32, copy=False)), (across, down)), _CELL)

    def _is_an_edge(self, shapes: Shapes) -> Array:
        """A stroke has the same paper on both sides, and doesn't run along the page's rim."""
        strokes = self._strokes
        paper = _coarse(strokes.paper)
        step = cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, square(3)) / np.maximum(paper, 40)
        page_height, page_width = strokes.dark.shape
        across, down = (
            np.minimum(self._x, page_width - 1 - self._x),
            np.minimum(self._y, page_height - 1 - self._y),
        )
        rim = self._rim

        def share(chosen: Array) -> Array:
            share: Array = np.bincount(self._labels, chosen, self._count) / np.maximum(shapes.area, 1)
            return share

        is_edge: Array = (share(across < rim) > 0.7) & (shapes.height > 2.5 * shapes.width)
        is_edge |= (share(down < rim) > 0.7) & (shapes.width > 4 * shapes.height)
        is_edge &= shapes.extent >= _EDGE_LENGTH * strokes.height
        to_the_frame = np.minimum(across, down)
        runs_round = (shapes.extent > 2 * rim) | (share(to_the_frame <= 1) > 0)
        is_edge |= runs_round & (share(to_the_frame < rim) > 0.7)
        # Of what touches a straight edge, only a letter juts far out from it.
        contact = self._mean(cv2.dilate(self._edges, square(3)) > 0)
        juts_out = (contact < 0.12) & (share(to_the_frame <= 1) == 0) & (shapes.sharpness >= 0.9)
        juts_out &= (shapes.contrast >= 0.7) & (np.abs(shapes.height / strokes.height - 1) < 0.55)
        is_edge = np.where((contact > 0) & (share(to_the_frame < rim) > 0.7), ~juts_out, is_edge)
        is_edge |= 255 * self._mean(step, _CELL) > np.maximum(0.6 * shapes.peak, 20)
        return is_edge

    def _straight_edges(self, mask: Mask) -> Mask:
        """The long runs along the image's four sides."""
        edges, rim, length = (
            np.zeros_like(mask),
            int(0.8 * self._rim) + 1,
            odd(_STRAIGHT * self._strokes.height),
        )
        for side in (np.s_[:rim], np.s_[-rim:]):
            for within, run in ((np.s_[side, :], (1, length)), (np.s_[:, side], (length, 1))):
                runs = cv2.morphologyEx(
                    mask[within], cv2.MORPH_OPEN, np.ones(run, np.uint8), borderValue=(0,)
                )
                edges[within] |= cv2.dilate(runs, square(3))
        return edges


def _coarse(plane: Array) -> Array:
    size = max(1, plane.shape[1] // _CELL), max(1, plane.shape[0] // _CELL)
    return cv2.resize(plane[: size[1] * _CELL, : size[0] * _CELL], size, interpolation=cv2.INTER_AREA)
