"""Finds a page's lines. PP-OCR's detector marks a thin core in each line, which is traced here."""

import math
from itertools import pairwise, product

import cv2
import numpy as np

from inkwise.imaging.components import Components
from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey
from inkwise.model.segmentation import PageLine
from inkwise.ocr.ppocr.models import detection_network, run

_STRIDE = 32  # the network's sides are multiples of it
_TILE, _OVERLAP = 960, 64  # pixels; the network takes about 300 bytes for each
_CORE, _SURE = 0.3, 0.5  # probabilities: of a pixel, and of a core on average
_GROWTH = 1.25  # a core is short of its line's ink on each side by this, times its area over its perimeter
_LONGEST = 200  # thicknesses; a longer line is split into pieces


def detect(pixels: Array, scale: float) -> list[PageLine]:
    """Return each line as a band that runs to the right or down. The network sees the page at `scale`."""
    size = [max(1, round(scale * side / _STRIDE)) * _STRIDE for side in pixels.shape[1::-1]]
    factors = np.divide(pixels.shape[1::-1], size)
    while pixels.shape[1] >= 2 * size[0] and pixels.shape[0] >= 2 * size[1]:
        pixels = cv2.resize(pixels, (pixels.shape[1] // 2, pixels.shape[0] // 2))  # quicker than one step
    chances = _core_map(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA))
    cores = Components(cv2.threshold(chances, 255 * _CORE, 255, cv2.THRESH_BINARY)[1], connectivity=4)
    lines: list[PageLine] = []
    is_line = (cores.area >= 4) & (cores.mean(chances, cores.labels) >= 255 * _SURE)
    for label in np.flatnonzero(is_line).tolist():
        box = cores.box(label)
        points = np.argwhere(cores.labels[box.slices] == label)[:, ::-1] + (box.x + 0.5, box.y + 0.5)
        for middle, thickness in _traced(points):
            half = thickness * float(factors.mean()) / 2
            lines.append(PageLine(len(lines), middle * factors, half, half))
    return lines


def _core_map(small: Array) -> Grey:
    frame, chances = Box.of(small), np.zeros(small.shape[:2], np.uint8)
    across = math.ceil(frame.w / (1.25 * _TILE))
    down = math.ceil(frame.area / across / _TILE**2)
    for (left, right), (top, bottom) in product(_parts(frame.w, across), _parts(frame.h, down)):
        tile = Box.between(left, top, right, bottom)
        seen = tile.grown(_OVERLAP, _OVERLAP).intersection(frame)
        core = run(detection_network(), small[seen.slices])[0]
        chances[tile.slices] = 255 * core[tile.moved(-seen.x, -seen.y).slices]
    return chances


def _parts(length: int, count: int) -> list[tuple[int, int]]:
    edges = {round(length * part / count / _STRIDE) * _STRIDE for part in range(count + 1)}
    return list(pairwise(sorted(edges)))


def _traced(points: Array) -> list[tuple[Array, float]]:
    """Return a core's centre line, extended to the ends of its ink, and the text line's thickness."""
    centre = points.mean(axis=0)
    spreads, axes = np.linalg.eigh(np.cov((points - centre).T, bias=True) + np.eye(2) / 12)
    along = axes[:, 1] if spreads[1] > 6 * spreads[0] else np.array([1.0, 0.0])  # a short word has no slant
    along = along * np.sign(along[0] if abs(along[0]) > abs(along[1]) else along[1])
    down = np.array([-along[1], along[0]])
    u, v = (points - centre) @ along, (points - centre) @ down
    length = float(np.ptp(u)) + 1
    core = len(points) / length + 1
    growth = _GROWTH * length * core / (2 * (length + core))
    thickness = core + 2 * growth
    count = math.ceil(length / thickness / _LONGEST)
    ends = np.linspace(u.min() - 1.6 * growth - 1, u.max() + 1.6 * growth + 1, count + 1)
    pieces = []
    for start, end in pairwise(ends):
        inside = (u >= start) & (u <= end)
        degree = int(np.searchsorted([5, 10, 18, 28], (end - start) / thickness))
        curve = np.polynomial.Polynomial.fit(u[inside], v[inside], degree, domain=[start, end])
        nodes = np.linspace(start, end, 2 + 3 * degree)
        pieces.append((centre + np.outer(nodes, along) + np.outer(curve(nodes), down), thickness))
    return pieces
