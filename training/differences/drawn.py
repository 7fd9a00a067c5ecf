"""Drawn pages: the ink network's small worn sheets, and larger, cleaner ones with margins."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np

from inkwise.model.pixels import Array
from inkwise.proof.classifier import INK
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.learned.method import Learned
from training import paper, shapes
from training.chance import FINE, Chance, blurred, halved
from training.differences.alterations import Alteration, altered, defocus, flecks, shade
from training.differences.lessons import lesson, lesson_in_dirt, lesson_in_signs
from training.differences.specimens import Specimen
from training.lessons import lesson_of
from training.sheets import KINDS, drawn_sheet

_SIDE = 640


def worn_sheet(chance: Chance) -> Specimen:
    sheet = drawn_sheet(chance, lesson_of(chance))
    grey = sheet.scan if sheet.scan.ndim == 2 else cv2.cvtColor(sheet.scan, cv2.COLOR_RGB2GRAY)
    height = round(min(survey(grey).height, 30))
    if chance.happens(0.6):
        learned = Learned(v=1, h=height, t=chance.between(0.35, 0.8))
        bitmap = learned.cut(learned.ink_map(sheet.scan, 1))
    else:
        bitmap = Sauvola(w=2 * height, k=chance.scale(0.08, 0.4)).apply(grey)
    return Specimen(sheet.scan, (halved(sheet.target) > 0.4) * np.uint8(INK), bitmap, height)


def clean_page(chance: Chance) -> Specimen:
    height, strength = chance.scale(11, 27), chance.between(0.55, 0.92)
    text = shapes.text(
        chance, chance.weighted(KINDS), height, chance.weighted({1: 6, 0.5: 2, 0: 1.5})
    ).shape.copy()
    text[round(FINE * chance.between(0.4, 1.4)) :] = 0
    left, top = (chance.below(_SIDE - FINE) for _ in range(2))
    text = np.pad(text, ((top, _SIDE - FINE - top), (left, _SIDE - FINE - left)))
    light = np.full((_SIDE, _SIDE, 3), chance.between(0.7, 0.98), np.float32)
    if is_toned := chance.happens(0.5):
        light *= np.exp(-chance.between(0, 0.3) * np.array([0, 0.35, 1.3], np.float32))
    if chance.happens(0.5):
        neutral, brown = (_spread(one, height) for one in paper.faults(chance, strength))
        light *= np.exp(-neutral[..., None] - brown[..., None] * np.array([0.72, 1, 1.5], np.float32))
    light *= 1 - strength * blurred(text, chance.scale(0.4, 0.9))[..., None]
    scan = cv2.convertScaleAbs(light, alpha=255)
    scan = scan if is_toned else cv2.cvtColor(scan, cv2.COLOR_RGB2GRAY)
    page = Specimen(scan, (text > 0.3) * np.uint8(INK), (text < 0.45) * np.uint8(255), height)
    return altered(page, chance, chance.scale(0.001, 0.025))


def plain_page(chance: Chance, lesson: Callable[[Chance], list[Alteration]] = lesson) -> Specimen:
    """A few lines on flawless paper, and one lesson."""
    height, kind = chance.scale(11, 24), chance.pick(("roman", "sans", "sans", "typewriter"))
    text = shapes.text(chance, kind, height).shape.copy()
    text[round(FINE * chance.between(0.3, 1.1)) :] = 0
    shown = chance.between(190, 250) * (1 - chance.between(0.65, 0.9) * blurred(text, chance.scale(0.4, 0.9)))
    page = Specimen(
        shown.astype(np.uint8), (text > 0.3) * np.uint8(INK), (text < 0.45) * np.uint8(255), height
    )
    return altered(page, chance, chance.scale(0.0005, 0.02), lesson(chance))


def page_of_signs(chance: Chance) -> Specimen:
    return plain_page(chance, lesson_in_signs)


def page_of_dirt(chance: Chance) -> Specimen:
    return plain_page(chance, lesson_in_dirt)


def manuscript(chance: Chance) -> Specimen:
    """Handwriting with the other side's all over it, in places nearly as dark and as sharp."""
    height, strength = chance.scale(18, 36), chance.between(0.5, 0.9)
    face, back = (
        shapes.pen(chance, height, fill).shape
        if chance.happens(0.5)
        else shapes.text(chance, "hand", 1.2 * height, fill).shape
        for fill in (chance.pick((1, 1, 0.6)), 1)
    )
    face = face * (np.arange(FINE) < FINE * chance.between(0.5, 1.5))
    back = blurred(
        np.rot90(back[:, ::-1], chance.pick((0, 0, 0, 1))).copy(), height * chance.scale(0.05, 0.12)
    )
    back *= np.clip(0.8 + chance.between(0.1, 0.45) * chance.clouds(chance.scale(3, 25), FINE), 0, 1.6)
    pressure = np.clip(0.9 + chance.between(0, 0.2) * chance.clouds(chance.scale(4, 20), FINE), 0.35, 1)
    written = pressure * _at_full_strength(blurred(face, chance.scale(0.45, 0.9)))
    back = _at_full_strength(back)
    light = (1 - strength * written) * (1 - strength * chance.between(0.15, 0.55) * back)
    light *= np.exp(-cv2.resize(np.add(*paper.faults(chance, strength, 1.5)), (FINE, FINE)))
    hue = np.array([0.8, 1, 1.3] if chance.happens(0.6) else [1, 1, 1], np.float32)
    scan = cv2.convertScaleAbs((chance.between(0.65, 0.95) * light)[..., None] ** hue, alpha=255)
    is_kept = (face > 0.45) | (back > chance.between(0.7, 1.5))
    page = Specimen(scan, (face > 0.3) * np.uint8(INK), ~is_kept * np.uint8(255), height)
    changed = altered(page, chance, chance.scale(0.002, 0.02), [(flecks, 0.4), (shade, 0.4)])
    return replace(changed, bitmap=page.bitmap)


def page_out_of_focus(chance: Chance) -> Specimen:
    """The ink network keeps much blurred print, which must be known for that all the same."""
    page = plain_page(chance, lambda _: [(defocus, 1)])
    learned = Learned(v=2, h=round(page.height))
    return replace(page, bitmap=learned.cut(learned.ink_map(page.scan, 1))) if chance.happens(0.5) else page


def _at_full_strength(cover: Array) -> Array:
    full: Array = np.minimum(cover / max(0.1, float(np.percentile(cover[::3, ::3], 99.5))), 1.05)
    return full


def _spread(density: Array, height: float) -> Array:
    """From a small sheet over the whole page, in mirrors."""
    density = cv2.resize(density, None, fx=height / 17, fy=height / 17)
    return np.pad(density, (0, _SIDE - len(density)), "reflect")
