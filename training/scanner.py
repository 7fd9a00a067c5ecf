"""What a scanner or a camera does to a sheet: blur, film, low resolution, noise, sharpening and JPEG."""

import cv2
import numpy as np

from inkwise.model.pixels import Array
from inkwise.render.methods.learned.resampling import EXACT
from training.chance import COLUMNS, FINE, ROWS, SIDE, Chance, blurred

_COARSEST_TYPE = 6.5  # pixels


def scanned(chance: Chance, light: Array, height: float, contrast: float) -> tuple[Array, float]:
    """RGB bytes from the light that the sheet reflects, and the blur in pixels. `height` is the type's, and
    `contrast` the print's, as a share of white."""
    blur = chance.scale(0.3, 1.25) * min(1.2, height / 17)
    side = SIDE
    if chance.happens(0.45):
        reduction = min(1, chance.between(_COARSEST_TYPE, 15) / height)
        side = round(SIDE * reduction ** (1 if height < 26 else 0.4))
        blur = min(blur, 0.7)
    light = cv2.resize(blurred(light, blur), (side, side), interpolation=cv2.INTER_AREA)
    if chance.happens(0.25):
        light = cv2.addWeighted(light, 1 + (gain := chance.between(0.3, 1.3)), blurred(light, 1.2), -gain, 0)
    noise = min(chance.scale(0.003, 0.04), 0.09 * contrast)
    speckle = chance.field(0.35, side)
    light = light + noise * cv2.merge([speckle + 0.4 * chance.field(0.7, side) for _ in range(3)])
    if chance.happens(0.2):  # a copier's steep curve, which whitens the paper
        white = float(np.percentile(light[::4, ::4], 70)) - chance.between(0, 0.1) * contrast
        black = chance.between(0, 0.8) * max(0, white - contrast)
        light = (light - black) / max(white - black, 0.1)
    pixels = cv2.convertScaleAbs(np.maximum(light, 0), alpha=255)
    if chance.happens(0.1):  # the channels out of register
        pixels[:, 1:, 0] = cv2.addWeighted(pixels[:, 1:, 0], 0.6, pixels[:, :-1, 0], 0.4, 0)
    if chance.happens(0.6):
        quality = round(chance.between(25 if contrast > 0.4 else 60, 95))
        jpeg = cv2.imencode(".jpg", pixels[..., ::-1], [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
        pixels = np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_COLOR_RGB))
    return EXACT.scan(pixels, (SIDE, SIDE)), blur


def defocused(chance: Chance, light: Array, target: Array) -> tuple[Array, Array]:
    """The light and the target, with all or a part of the sheet out of focus.

    Where the letters can't be made out, the target is the words' darker parts.
    """
    sigma, angle = chance.scale(1.3, 4.5), chance.between(0, 2 * np.pi)
    along = (COLUMNS - SIDE / 2) * float(np.cos(angle)) + (ROWS - SIDE / 2) * float(np.sin(angle))
    share = np.clip(chance.between(0.3, 2) + along / chance.scale(40, 200), 0, 1)
    light = light + share[..., None] * (blurred(light, sigma) - light)
    soft = blurred(target, 2 * sigma - 2.2)
    peak = blurred(cv2.dilate(soft, np.ones((2 * round(3 * sigma) + 1,) * 2, np.uint8)), sigma)
    vague = np.clip(0.5 + 3 * (soft / np.maximum(peak, 0.12) - min(0.7, 0.4 + 0.09 * sigma)), 0, 1)
    return light, target + cv2.resize(share**4, (FINE, FINE)) * (vague - target)


def filmed(chance: Chance, light: Array, contrast: float) -> Array:
    """Microfilm: grey, soft and grainy, with a steep curve, and scratched along its length."""
    grey = blurred(cv2.cvtColor(light, cv2.COLOR_RGB2GRAY), chance.scale(0.5, 1.1))
    white = float(np.percentile(grey[::4, ::4], 80))
    grey = white * (np.maximum(grey, 0) / white) ** chance.scale(0.8, 2)
    grey *= 1 + contrast * chance.scale(0.015, 0.08) * chance.field(chance.scale(0.5, 1.2))
    scratches = np.clip(chance.field(0.7)[:1] - chance.between(1.5, 2.6), 0, 1) * chance.between(-0.3, 0.3)
    grey *= 1 - contrast * (scratches if chance.happens(0.5) else scratches.T) * (1 + 0.5 * chance.field(6))
    return cv2.merge([grey] * 3)
