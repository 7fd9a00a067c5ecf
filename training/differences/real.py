"""Real pages, whose truth comes from the ink network and from the boxes in labels.json.

What the network keeps in the lines is ink, and what it leaves out is noise, unless a box says otherwise.
The boxes are model-labelled, from contact sheets of the shapes on which a classifier disagreed with that.
"""

import json
import math
from pathlib import Path

import cv2
import numpy as np

from inkwise.decode.reader import read_page
from inkwise.imaging.colour import to_grey
from inkwise.imaging.components import Components
from inkwise.imaging.darkness import paper_level, square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.proof.classifier import INK, NOISE
from inkwise.proof.planes import Planes, deepest
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.learned.method import Learned
from inkwise.render.steps.borders import whiten_border
from training.chance import Chance
from training.differences.alterations import altered, graded
from training.differences.lessons import lesson
from training.differences.specimens import UNKNOWN, Specimen

# For each page, boxes in thousandths of its sides. What the network keeps is `ink` within a box, or `noise`
# along a box's outline. What it leaves out is `lost` ink, or `unsure`.
LABELS: dict[str, dict[str, list[list[int]]]] = json.loads(
    Path(__file__).with_name("labels.json").read_text()
)
_HEIGHT, _CUT = 22, 640  # pixels: the type's, at most, and the side of a part that is altered


def real_page(name: str, corpora: list[Path], work: Path) -> Specimen:
    """`name` is SET/PAGE in one of the corpora. What takes long is kept in `work`."""
    kept = work / f"{name.replace('/', '-')}.npz"
    if not kept.exists():
        paths = [path for folder in corpora for path in folder.glob(f"{name}.*") if ".gt." not in path.name]
        if not paths:
            raise SystemExit(f"no corpus has the labelled page {name}")
        _prepare(paths[0], kept)
    with np.load(kept) as stored:
        scan, bitmap, lines, height = (stored[key] for key in ("scan", "bitmap", "lines", "height"))
    ink, frame = bitmap == 0, Box.of(bitmap)
    halo = square(0.3 * height)
    truth = np.where(cv2.dilate(~bitmap, halo) > 0, UNKNOWN, NOISE).astype(np.uint8)
    for line in lines.tolist():
        row = Box(*line).grown(0.3 * height, 0.2 * height).intersection(frame).slices
        truth[row][ink[row]] = INK
    dark, shapes = deepest(Planes.darkness(scan, paper_level(scan, 1.2 * height))), Components(~bitmap)
    for label in ("unsure", "noise", "ink", "lost"):
        for sides in LABELS[name].get(label, ()):
            box = Box.between(*np.multiply(sides, 2 * (frame.w, frame.h)) / 1000)
            within, kept = truth[box.slices], ink[box.slices]
            if label == "unsure":
                within[within == NOISE] = UNKNOWN
            elif label == "noise":
                along = shapes.labels[box.slices].copy()
                along[Box.of(along).grown(-height, -height).slices] = 0
                junk = cv2.dilate(shapes.mask(np.bincount(along.ravel(), minlength=shapes.count) > 0), halo)
                within[(junk[box.slices] > 0) & (within != INK)] = NOISE
            else:
                within[kept] = INK
            if label == "lost":
                within[within == NOISE] = UNKNOWN
                within[dark[box.slices] > 0.55 * np.percentile(dark[box.slices][~kept], 98)] = INK
    return Specimen(scan, truth, bitmap, float(height))


def recast(page: Specimen, chance: Chance) -> Specimen:
    """The whole page on other paper and by another scanner, without the bed and the noise that was kept."""
    bitmap = whiten_border(page.bitmap) | (page.truth == NOISE) * np.uint8(255)
    return Specimen(graded(page.scan, chance), page.truth, bitmap, page.height * chance.scale(0.6, 1.7))


def altered_part(page: Specimen, chance: Chance, as_lesson: bool = False) -> Specimen:
    y, x = (min(max(0, chance.below(side) - _CUT // 2), max(0, side - _CUT)) for side in page.truth.shape)
    part = np.s_[y : y + _CUT, x : x + _CUT]
    cut = Specimen(page.scan[part], page.truth[part], page.bitmap[part], page.height)
    return altered(cut, chance, chance.scale(0.001, 0.008), lesson(chance) if as_lesson else ())


def _prepare(path: Path, kept: Path) -> None:
    pixels = read_page(path).pixels
    found = survey(to_grey(pixels))
    scan = reduced(pixels, max(1000, math.sqrt(Box.of(pixels).area) * _HEIGHT / found.height))
    zoom = len(scan) / len(pixels)
    learned = Learned(v=1, h=round(found.height * zoom))
    lines = np.array([line.box.scaled(zoom) for line in found.lines if line.letters >= 5])
    np.savez(
        kept, scan=scan, bitmap=learned.cut(learned.ink_map(scan, 1)), lines=lines, height=found.height * zoom
    )
