"""Flattening: how much darker than the paper around it each pixel is."""

import cv2
import numpy as np

from inkwise.model.pixels import Array, Grey, Mask


def odd(length: float) -> int:
    return max(3, round(length) | 1)


def square(side: float) -> Array:
    return np.ones((odd(side), odd(side)), np.uint8)


def over(plane: Grey, level: float) -> Mask:
    return cv2.threshold(plane, level, 255, cv2.THRESH_BINARY)[1]


def paper_level(grey: Grey, side: float) -> Grey:
    """The page with every stroke narrower than `side` filled in. A closing keeps a stain's sharp edge."""
    # Unblurred, the closing would ride on the brightest grains of noise.
    return cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, square(side))


def darkness(grey: Grey, paper: Grey) -> Grey:
    """255 (1 - grey / paper): 0 on paper, 255 on perfect black."""
    # The offset keeps the noise of a near-black ground from counting as contrast.
    return cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, 40), scale=255)
