"""Simulates printing: type that is worn, spread, unevenly struck, carbon-copied or made of dots."""

from dataclasses import dataclass

import cv2
import numpy as np

from inkwise.model.pixels import Array
from training.chance import FINE, Chance, blurred, halved
from training.shapes import Layer

_PLACES = np.arange(FINE, dtype=np.float32)


@dataclass(frozen=True)
class Inked:
    meant: Array  # the whole shape, which a reader sees through the damage; FINE pixels a side
    cover: Array  # the ink that is on the paper, from 0 to 1; SIDE pixels a side


def unworn(layer: Layer) -> Inked:
    return Inked(layer.shape, halved(layer.shape))


def inked(chance: Chance, layer: Layer, kind: str, height: float, may_blur: bool = True) -> Inked:
    size = min(1.5, height / 34)
    meant = layer.shape
    if chance.happens(0.45):
        meant = _reweighed(chance, meant, size, thinner=kind in ("hand", "sans"))
    cover = meant
    if chance.happens(0.3):  # stops and hairlines take less ink than stems
        body = cv2.dilate(blurred(meant, 3 * size), np.ones((3, 3), np.uint8))
        slight = np.clip(2.2 - 2.6 * body / max(0.05, float(np.percentile(body[::4, ::4], 97))), 0, 1)
        cover = cover * (1 - chance.between(0.3, 0.75) * slight)
    if chance.happens(0.45):  # ragged edges
        ragged = blurred(cover, 1.1 * size)
        ragged *= 1 + chance.between(0.08, 0.3) * chance.field(chance.scale(0.8, 2.5), FINE)
        cover = np.maximum(np.clip(3 * ragged - 0.9, 0, 1), 0.45 * cover)
    if chance.happens(0.5 if kind == "typewriter" else 0.2):  # spread ink, which clogs the counters
        halo = np.minimum(chance.between(1.2, 2.8) * blurred(cover, chance.between(1.2, 2.8) * size), 1)
        uneven = np.clip(1.3 - layer.strike + 0.2 * chance.field(6, FINE), 0, 1)
        cover = np.maximum(cover, chance.between(0.4, 0.95) * halo * uneven)
    if kind in ("sans", "typewriter") and chance.happens(0.4 if kind == "sans" else 0.1):
        cover = cover * _print_head(chance, size)
    if chance.happens(0.5):  # a ribbon's weave, carbon, pencil, or type that is worn
        gaps = chance.field(chance.scale(0.7, 3.5), FINE) + chance.between(-1.2, 0.3) + 0.6 * layer.strike
        cover = cover * (1 - chance.between(0.25, 0.9) * np.clip(gaps, 0, 1))
    if kind == "hand" and chance.happens(0.2):  # ink that dries darker at its edges
        cover = cover * (1 - chance.between(0.3, 0.6) * blurred(meant, 2) ** 3)
    cover = halved(cover)
    if chance.happens(0.75 if kind in ("typewriter", "hand") else 0.3):
        cover *= 1 - chance.between(0.2, 0.72) * halved(layer.strike) ** chance.scale(1, 4)
    if chance.happens(0.4):  # fading, across a letter or across a passage
        cover *= 1 - chance.between(0.15, 0.6) * np.clip(0.35 + 0.5 * chance.field(chance.scale(3, 50)), 0, 1)
    if may_blur and chance.happens(0.35 if kind == "typewriter" else 0.06):  # a carbon copy
        cover = np.minimum(1.2 * blurred(cover, chance.between(0.6, 1.3) * size), 1)
    return Inked(meant, cover)


def thermal(chance: Chance, ink: Inked, height: float) -> Inked:
    """Simulate thermal print: a head with weak columns, on paper that has faded in bands and patches."""
    bands = np.clip(chance.field(chance.scale(2, 30))[:, :1] + chance.between(-0.8, 0.3), 0, 1)
    patches = np.clip(chance.clouds(chance.scale(4, 40)) + chance.between(-0.6, 0.5), 0, 1)
    head = halved(np.broadcast_to(_print_head(chance, min(1.5, height / 34)), (FINE, FINE)).copy())
    fading = (1 - chance.between(0, 0.4) * bands) * (1 - chance.between(0.2, 0.6) * patches)
    return Inked(ink.meant, ink.cover * head * fading)


def target(meant: Array, blur: float) -> Array:
    """The ink's probability. It slopes at an edge, so that the threshold sets a stroke's weight; a hairline
    is as sure as a stem. `blur` is the scanner's, which widens what a reader takes for the stroke."""
    soft = blurred(meant, 0.7 + 0.25 * blur)
    peak = np.maximum(cv2.dilate(soft, np.ones((5, 5), np.uint8)), 0.25)
    sloped: Array = np.clip(np.maximum(0.5 + 1.7 * (soft / peak - 0.5), 2 * meant - 0.7), 0, 1)
    return sloped


def _reweighed(chance: Chance, shape: Array, size: float, thinner: bool) -> Array:
    if chance.happens(0.6 if thinner else 0.2):
        thin: Array = np.maximum(cv2.erode(shape, np.ones((3, 3), np.uint8)), shape * _ridges(shape))
        return thin
    bold: Array = np.clip(3 * blurred(shape, chance.between(0.8, 1.5) * size) - 0.35, shape, 1)
    return bold


def _ridges(shape: Array) -> Array:
    soft = blurred(shape, 1.2)
    ridges: Array = np.clip(6 * soft / (cv2.dilate(soft, np.ones((3, 3), np.uint8)) + 1e-3) - 4.6, 0, 1)
    return ridges


def _print_head(chance: Chance, size: float) -> Array:
    """The dots of a matrix printer, or a thermal head's weak columns."""
    if chance.happens(0.4):
        wave = 0.5 + 0.5 * np.cos(_PLACES * (2 * np.pi / (chance.between(3.5, 5.5) * size)))
        dots: Array = np.clip(0.1 + 1.6 * np.outer(wave, wave ** chance.between(0.2, 1)), 0, 1)
        return dots
    weakness = chance.field(chance.scale(0.7, 5), FINE)[:1] - chance.between(-0.2, 0.6)
    columns: Array = 1 - 0.85 * np.clip(weakness, 0, 1)
    return columns
