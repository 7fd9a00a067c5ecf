"""Where a bitmap and its scan may differ, and the features by which a classifier judges each place.

A proposal is a connected piece: either of the scan, which the bitmap lacks, or of the bitmap, which the scan
may not support. Strokes are narrower than the type is high, and areas are wider. Lengths are in type heights.
A change to the features needs new weights: see training/differences.
"""

import cv2
import numpy as np

from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import over, square
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Mask
from inkwise.proof.planes import Pixels, Planes, deepest

_WINDOWS = (2, 2), (8, 0.5), (0.5, 8), (9, 7)  # across and down: a word, a row, a column, a passage
_USUAL_DEPTH, _USUAL_SHARPNESS = 150, 0.27  # of print, for a page that has none to go by
_WIDEST = 0.4  # of the page's mean side
_PALEST_AREA = 30  # of 255
_DARK, _EVEN = 0.62, 0.25  # a solid's grey, as a share of its paper's; its spread, as a share of its depth
_WHOLE = 0.85  # of the ink that an area is due
_LIKE_PAPER = 0.75  # of the sheet's brightness: beside the sheet, a darker ground is a bed or a binding
_BLOTTED = 0.2  # the share of a place that is ink and no stroke


class Proposals:
    """`y`, `x` and `label` have an entry for each pixel, and the other arrays one for each piece."""

    features: Array
    kept: Array  # whether the bitmap has it
    depth: Array  # its darkness

    def __init__(self, mask: Mask, smallest: float) -> None:
        parts = Components(mask)
        at = np.flatnonzero(mask > 0)
        labels, counted = parts.labels.ravel()[at], parts.area >= smallest
        self._at = at[counted[labels]]
        self.label = (np.cumsum(counted) - 1)[labels[counted[labels]]]
        self.y, self.x = np.divmod(self._at, mask.shape[1])
        self.left, self.top, self.w, self.h, self.area = (
            values[counted] for values in (parts.x, parts.y, parts.w, parts.h, parts.area)
        )
        inner = cv2.erode(mask, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
        self._on_rim = self.on(inner) == 0
        self._rim_share = np.maximum(self.mean(self._on_rim), 1e-3)

    def __len__(self) -> int:
        return len(self.area)

    def on(self, plane: Array) -> Array:
        """The plane's value at each pixel."""
        values: Array = plane.ravel().take(self._at)
        return values

    def mean(self, values: Array) -> Array:
        """Each piece's, of a value for each pixel."""
        mean: Array = np.bincount(self.label, values, len(self)) / self.area
        return mean

    def share(self, mask: Mask) -> Array:
        """How much of each piece lies in it."""
        return self.mean(self.on(mask) > 0)

    def pixels(self, chosen: Array) -> Pixels:
        return self.y[chosen[self.label]], self.x[chosen[self.label]]

    def box(self, index: int) -> Box:
        return Box(*(int(side[index]) for side in (self.left, self.top, self.w, self.h)))

    def _rim_mean(self, values: Array) -> Array:
        mean: Array = self.mean(values * self._on_rim) / self._rim_share
        return mean

    def _shape(self, height: float) -> list[Array]:
        sizes = self.area / height**2, self.w / height, self.h / height, 1 / self._rim_share / height
        return [*map(np.log, sizes), self.area / (self.w * self.h)]

    def _hue(self, channels: Array, dark: Array) -> list[Array]:
        """How much of its darkness the red, the green and the blue have."""
        if channels.ndim == 2:
            return [np.ones(len(self))] * 3
        return [self.mean(one) / dark for one in channels.reshape(-1, 3).take(self._at, axis=0).T]

    def _table(self, columns: list[Array | float]) -> Array:
        table = np.empty((len(columns), len(self)), np.float32)
        for row, column in zip(table, columns, strict=True):
            row[:] = column
        return table.T


class Strokes(Proposals):
    """The scan's strokes that the bitmap lacks, and the bitmap's own shapes."""

    def __init__(self, planes: Planes) -> None:
        near_ink, height = planes.near(planes.ink), planes.height
        self.missing: Mask = cv2.subtract(planes.strokes, cv2.max(near_ink, planes.skipped))
        if not planes.on_sheet.all():
            on_paper = over(to_grey(planes.paper), _LIKE_PAPER * planes.usual_paper)
            self.missing = cv2.min(
                self.missing, cv2.max(planes.on_sheet, cv2.erode(on_paper, square(planes.cell)))
            )
        # A dark line along the image's side is its edge, and must not take the letters on it along.
        cv2.rectangle(self.missing, planes.frame, (0,), 2 * planes.cell - 2)
        super().__init__(cv2.max(self.missing, cv2.subtract(planes.ink, planes.skipped)), 3)
        self._planes, self._grid = planes, planes.coarse(planes.dark).shape
        self.kept = self.share(planes.ink) > 0
        dark, peak = (
            self.on(plane).astype(np.float32) - planes.ground for plane in (planes.dark, planes.peak)
        )
        self.depth = depth = np.maximum(self.mean(peak), 1)
        slope = self._slope()
        sharpness = np.maximum(self._rim_mean(slope), 0.1) / np.maximum(self._rim_mean(peak), 1)
        self.hue = self._hue(planes.channels, np.maximum(self.mean(dark) + planes.ground, 1))
        tones = [np.log(depth), np.log(sharpness), self.hue[0], self.hue[2]]
        # No one shape speaks for the page, however large it is.
        weight = np.minimum(self.area / height**2, 0.5)
        usual = [
            (tone @ (weight * self.kept) + prior) / (weight @ self.kept + 1)
            for tone, prior in zip(tones, (*np.log((_USUAL_DEPTH, _USUAL_SHARPNESS)), 1, 1), strict=True)
        ]
        self._cells = self.y // planes.cell * self._grid[1] + self.x // planes.cell
        # A piece's surroundings are those of one of its pixels, near its middle.
        order = np.zeros(len(self), int)
        off = abs(self.y - (self.top + self.h // 2)[self.label]) + abs(
            self.x - (self.left + self.w // 2)[self.label]
        )
        best = np.full(len(self), off.max(initial=0))
        np.minimum.at(best, self.label, off)
        middles = np.flatnonzero(off == best[self.label])
        order[self.label[middles]] = self._cells[middles]
        self._middle = order
        self.features = self._table(
            [
                self.kept,
                np.log(height),
                np.log(planes.grain),
                np.log1p(weight @ self.kept / planes.frame.area * height**2 * 100),
                planes.channels.ndim == 3,
                *self._shape(height),
                np.maximum(self.w / planes.frame.w, self.h / planes.frame.h),
                *tones,
                *(tone - mean for tone, mean in zip(tones, usual, strict=True)),
                self.hue[1],
                self.mean(dark) / depth,
                np.sqrt(np.maximum(self.mean(peak * peak) - depth**2, 0)) / depth,
                np.log(np.maximum(self.mean(slope), 0.1) / depth),
                self.share(planes.strokes),
                np.sqrt(self.share(cv2.dilate(near_ink, square(3)))),
                *self._ground(near_ink),
                *self._among(self.kept, tones[:2], usual[:2]),
                *self._among(~self.kept, tones[:2], [np.log(planes.floor), usual[1]]),
                *self._rank(weight * ~self.kept, tones[0]),
            ]
        )

    def _slope(self) -> Array:
        dark, width = self._planes.dark.ravel(), self._planes.frame.w
        across, down = (
            dark.take(self._at + step, mode="clip").astype(np.float32)
            - dark.take(self._at - step, mode="clip")
            for step in (1, width)
        )
        slope: Array = np.sqrt(across * across + down * down) / 2
        return slope

    def _around(self, plane: Array, across: float, down: float) -> Array:
        size = [round(side * self._planes.height / self._planes.cell) | 1 for side in (across, down)]
        around: Array = np.maximum(
            cv2.blur(plane.astype(np.float32, copy=False), size).ravel()[self._middle], 0
        )
        return around

    def _ground(self, near_ink: Mask) -> list[Array]:
        """How far it stands out from the bare paper around it, and what that paper is like."""
        planes, columns = self._planes, []
        dark = planes.coarse(planes.dark).astype(np.float32)
        for hidden, window in ((near_ink, _WINDOWS[-1]), (near_ink | planes.near(self.missing), _WINDOWS[0])):
            bare = (planes.coarse(hidden) == 0).astype(np.float32)
            share = self._around(bare, *window) + 1e-3
            mean, power = (self._around(bare * dark**n, *window) / share for n in (1, 2))
            columns += [
                np.log((mean + 1) / self.depth),
                np.log(np.maximum(power - mean**2, 1) / self.depth**2),
            ]
        paper = planes.coarse(planes.paper)
        step = deepest(planes.darkness(cv2.erode(paper, square(3)), cv2.dilate(paper, square(3))))
        edge = _from_the_edge(planes).ravel().take(self._cells)
        spread = cv2.subtract(to_grey(paper, "max"), to_grey(paper, "blue"))
        return [
            *columns,
            np.log((self.mean(step.ravel().take(self._cells)) + 1) / self.depth),
            _paper_share(planes).ravel()[self._middle],
            spread.ravel()[self._middle] / 255,
            np.log1p(self.mean(edge)),
            self.mean(edge < 0.6) > 0,
        ]

    def _among(self, chosen: Array, tones: list[Array], priors: list[float]) -> list[Array]:
        """How much of the chosen pieces lies around each piece, and how its tones differ from theirs."""
        among = np.flatnonzero(chosen[self.label])
        cells, labels = self._cells[among], self.label[among]
        cover, *sums = (
            np.bincount(cells, values, self._grid[0] * self._grid[1]).astype(np.float32).reshape(self._grid)
            / self._planes.cell**2
            for values in (None, *(tone[labels] for tone in (tones[0], tones[1] + 5)))
        )
        shares = [self._around(cover, *window) for window in _WINDOWS]
        columns = [np.log(share + 0.003) for share in shares]
        for share, window in ((shares[0], _WINDOWS[0]), (shares[-1], _WINDOWS[-1])):
            for tone, total, prior, lift in zip(tones, sums, priors, (0, 5), strict=True):
                columns.append(
                    tone + lift - (self._around(total, *window) + 0.002 * (prior + lift)) / (share + 0.002)
                )
        return columns

    def _rank(self, weight: Array, tone: Array) -> list[Array]:
        """How much that the bitmap lacks, on the whole page, is nearly as dark as this piece or darker."""
        order = np.argsort(tone)
        darker = (
            np.append(np.cumsum(weight[order][::-1])[::-1], 0)
            * self._planes.height**2
            / self._planes.frame.area
        )
        return [np.log(darker[np.searchsorted(tone[order], tone - slack)] + 1e-4) for slack in (0.2, 0.7)]


class Areas(Proposals):
    """On the coarse grid: the scan's wide dark shapes, or else the bitmap's ink that is no stroke."""

    def __init__(self, planes: Planes, kept: bool) -> None:
        height, paper = planes.height / planes.cell, planes.coarse(planes.paper)
        ink, strokes = (planes.coarse(mask) for mask in (planes.ink, planes.strokes))
        wide = cv2.morphologyEx(paper, cv2.MORPH_CLOSE, square(_WIDEST * np.sqrt(ink.size)))
        channels = planes.darkness(paper, wide)
        dark = deepest(channels)
        if kept:
            mask = over(cv2.blur(cv2.subtract(ink, strokes), square(height).shape), 255 * _BLOTTED)
        else:
            mask = over(
                cv2.subtract(dark, np.maximum(cv2.dilate(dark, square(height)) // 2, _PALEST_AREA)), 0
            )
        super().__init__(
            mask & planes.coarse(planes.on_sheet) & ~planes.coarse(planes.skipped), 2 * height**2
        )
        self.kept = np.full(len(self), kept)
        self.depth = depth = np.maximum(self.mean(self.on(dark)), 1)
        self.inked = self.share(ink)
        self.white = self.mean(self.on(to_grey(wide)))
        grey = self.on(to_grey(planes.coarse(planes.scan))).astype(np.float32)
        self.grey = self.mean(grey)
        self.spread = np.sqrt(np.maximum(self.mean(grey * grey) - self.grey**2, 1))
        contrast = np.maximum(self.white - self.grey, 8)
        self.is_dark = self.grey < _DARK * self.white
        self.is_solid = self.is_dark & (self.spread < _EVEN * contrast)
        # A solid should be all ink, and anything else as much as it is dark.
        due = np.where(self.is_solid, 1, contrast / np.maximum(self.white, 1))
        inner = planes.coarse(over(planes.dark, 2 * _PALEST_AREA)) & cv2.erode(mask, square(3))
        self.written_on = self.share(inner)
        bare = cv2.subtract(dark, cv2.blur(ink, square(height).shape))
        self.is_hollow = self.share(over(bare, 127)) * self.area > height**2
        self.is_even = self.mean(self.on(dark).astype(float) ** 2) < (1 + _EVEN**2) * depth**2
        self.lacks_ink = self.inked < _WHOLE * due
        step = (
            cv2.morphologyEx(to_grey(planes.paper), cv2.MORPH_GRADIENT, square(3))
            if len(self)
            else planes.dark
        )
        step = self.on(planes.coarse(cv2.dilate(step, square(2 * planes.cell)))).astype(np.float32)
        self.sharp_rim = self._rim_mean(step > 0.25 * contrast[self.label])  # the share of its outline
        edge = self.on(_from_the_edge(planes))
        self.features = self._table(
            [
                kept,
                *self._shape(height),
                np.log(self.area / ink.size),
                np.log(depth),
                *self._hue(channels, depth),
                self.grey / np.maximum(self.white, 1),
                self.spread / contrast,
                self.mean(self.on(_paper_share(planes))),
                np.log((self._rim_mean(step) + 1) / contrast),
                self.sharp_rim,
                self.inked,
                np.sqrt(self.written_on),
                self.share(strokes),
                np.log1p(self.mean(self.on(planes.coarse(planes.dark)))),
                np.log1p(self.mean(edge)),
                np.sqrt(self._rim_mean(edge < 1)),
            ]
        )


def _paper_share(planes: Planes) -> Array:
    """On the coarse grid, the ground's brightness over that of the sheet's paper."""
    share: Array = to_grey(planes.coarse(planes.paper)) / np.float32(planes.usual_paper)
    return share


def _from_the_edge(planes: Planes) -> Array:
    """On the coarse grid, how far the sheet's outline or the image's is, up to where that tells nothing."""
    edge: Mask = cv2.morphologyEx(planes.coarse(planes.on_sheet), cv2.MORPH_GRADIENT, square(3))
    edge[[0, -1]] = edge[:, [0, -1]] = 255
    far: Array = np.minimum(cv2.distanceTransform(~edge, cv2.DIST_L1, 3) * (planes.cell / planes.height), 6)
    return far
