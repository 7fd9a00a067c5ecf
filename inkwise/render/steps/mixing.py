"""The `mix` step: the network's map, blended with the scan's own darkness beside the ink that it found.

That darkness is taken relative to the nearest stroke's. So a pale hairline that the network broke is
whole again, a gap that it bridged is open, and the stems keep their width. All of it is in integers.
"""

import cv2

from inkwise.imaging.darkness import darkness, odd, paper_level, square
from inkwise.model.pixels import Grey

_USUAL_HEIGHT = 28
# In type heights.
_PAPER_WINDOW, _STROKE_WINDOW, _BESIDE = 0.6, 0.2, 0.3
_SOME_INK = 200  # on the map, where ink is dark
_PALEST = 0.4  # of the letter's darkness: what is paler is not brought to full strength


def mixed(ink_map: Grey, grey: Grey, share: float, height: int | None) -> Grey:
    height = height or _USUAL_HEIGHT
    dark = cv2.GaussianBlur(darkness(grey, paper_level(grey, _PAPER_WINDOW * height)), (3, 3), 0)
    window = _STROKE_WINDOW * height
    stroke = cv2.blur(cv2.dilate(dark, square(window)), (odd(window / 2),) * 2)
    letter = cv2.dilate(dark, square(_PAPER_WINDOW * height)).astype("uint16") * round(256 * _PALEST) >> 8
    relative = (dark.astype("uint16") * 255 // cv2.max(stroke, letter.astype("uint8")).clip(1)).clip(0, 255)
    relative[cv2.erode(ink_map, square(_BESIDE * height)) > _SOME_INK] = 0
    weight = round(256 * share)
    blend: Grey = ((255 - relative) * weight + ink_map.astype("uint16") * (256 - weight) >> 8).astype("uint8")
    return blend


def mixing_reach(height: int | None) -> int:
    return round(1.5 * _PAPER_WINDOW * (height or _USUAL_HEIGHT)) + 5
