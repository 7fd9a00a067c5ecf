"""The feature-clustering text detector of Wu and Manmatha, "Extracting text from greyscale images", 1995,
section 4.2.

Each pixel's features are its x derivatives at three scales. K-means parts them into background, clutter
and the two sides of a stroke; the strokes are then filtered and linked into text regions. The paper leaves
the scales open: the rule for them was chosen on drawn textures and on real pages.
"""

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array, Grey, Mask
from inkwise.render.detectors.chips import joined_into_lines
from inkwise.render.detectors.tokens import likely_strokes, text_regions

_MOST_PIXELS = 5_000_000
_SIGMAS = (0.8, 1.2, 1.6, 2.0, 2.5, 3.1, 3.9)
_SCALES = 3
_QUIET = 0.12  # the median derivative over that of the strongest strokes
_DERIVATIVE = np.array([[1, 0, -1]], np.float32)
_SAMPLE = 30_000
_MOST_ITERATIONS = 100
_FAINTEST_FEATURE = 3.0  # grey levels; K-means finds its K clusters in blank paper too


def detect(grey: Grey, contrasts: int = 1) -> list[Box]:
    """Boxes around lines or runs of words, dark or light, from the top down.

    `contrasts` is how many strengths of text the page has: 1 is the paper's K = 4, and 2 its K = 6.
    """
    factor, reduced = 1, grey
    while reduced.size > _MOST_PIXELS:
        factor, reduced = 2 * factor, cv2.pyrDown(reduced)
    regions = text_regions(likely_strokes(_stroke_pixels(reduced, contrasts)))
    return [line.scaled(factor).intersection(Box.of(grey)) for line in joined_into_lines(regions)]


def _stroke_pixels(grey: Grey, contrasts: int) -> Mask:
    features = _derivatives(grey)
    features -= features.mean(1, keepdims=True)
    spread = features.std(1, keepdims=True).clip(1e-3)
    features /= spread
    sample = features[:, np.random.default_rng(0).integers(grey.size, size=_SAMPLE)]
    centres = _k_means(sample, 2 + 2 * contrasts)
    from_background = np.linalg.norm(centres - centres[np.argmin((centres**2).sum(1))], axis=1)
    is_text = np.zeros(len(centres), bool)
    is_text[np.argsort(from_background)[2:]] = True
    is_text &= abs(centres * spread.T).max(1) >= _FAINTEST_FEATURE
    strokes: Mask = (is_text * 255).astype(np.uint8)[_nearest(features, centres)]
    return strokes.reshape(grey.shape)


def _derivatives(grey: Grey) -> Array:
    """Return the x derivatives at three scales, from the finest at which the background's texture fades."""
    plane = grey.astype(np.float32)
    planes: list[Array] = []
    for index, sigma in enumerate(_SIGMAS):
        derivative = cv2.filter2D(cv2.GaussianBlur(plane, (0, 0), sigma), -1, _DERIVATIVE).ravel()
        ground, strokes = np.quantile(abs(derivative[::7]), (0.5, 0.995))
        if planes or ground <= _QUIET * strokes or index == len(_SIGMAS) - _SCALES:
            planes.append(derivative)
        if len(planes) == _SCALES:
            break
    return np.stack(planes)


def _k_means(features: Array, count: int) -> Array:
    """Run k-means from centres along the diagonal. OpenCV's own uses a generator that threads share."""
    centres = np.repeat(np.linspace(-3, 3, count, dtype=np.float32)[:, None], len(features), axis=1)
    for _ in range(_MOST_ITERATIONS):
        nearest, before = _nearest(features, centres), centres.copy()
        for cluster in np.unique(nearest):
            centres[cluster] = features[:, nearest == cluster].mean(1)
        if np.allclose(before, centres, atol=1e-3):
            break
    return centres


def _nearest(features: Array, centres: Array) -> Array:
    closeness = np.einsum("fp,cf->pc", features, centres) - (centres**2).sum(1) / 2
    nearest: Array = closeness.argmax(1)
    return nearest
