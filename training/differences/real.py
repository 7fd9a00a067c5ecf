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
from inkwise.imaging.darkness import paper_level, square
from inkwise.imaging.reduce import reduced
from inkwise.model.box import Box
from inkwise.proof.classifier import INK, NOISE
from inkwise.proof.planes import Planes, deepest
from inkwise.render.detectors.survey import survey
from inkwise.render.methods.learned.method import Learned
from training.chance import Chance
from training.differences.alterations import altered
from training.differences.specimens import UNKNOWN, Specimen

# For each page, boxes in thousandths of its sides: `ink`, `noise` and `unsure`.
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
    truth = np.where(cv2.dilate(~bitmap, square(0.3 * height)) > 0, UNKNOWN, NOISE).astype(np.uint8)
    for line in lines.tolist():
        within = Box(*line).grown(0.3 * height, 0.2 * height).intersection(frame).slices
        truth[within][ink[within]] = INK
    dark = deepest(Planes.darkness(scan, paper_level(scan, 1.2 * height)))
    for label in ("unsure", "noise", "ink"):
        for sides in LABELS[name].get(label, ()):
            within = Box.between(*np.multiply(sides, 2 * (frame.w, frame.h)) / 1000).slices
            others = truth[within] != INK
            truth[within][others] = NOISE if label == "noise" else UNKNOWN
            if label == "ink" and (paler := dark[within][~ink[within]]).size:
                truth[within][ink[within] | (dark[within] > 0.55 * np.percentile(paler, 98))] = INK
    return Specimen(scan, truth, bitmap, float(height))


def altered_part(page: Specimen, chance: Chance) -> Specimen:
    y, x = (min(max(0, chance.below(side) - _CUT // 2), max(0, side - _CUT)) for side in page.truth.shape)
    part = np.s_[y : y + _CUT, x : x + _CUT]
    cut = Specimen(page.scan[part], page.truth[part], page.bitmap[part], page.height)
    return altered(cut, chance, chance.scale(0.001, 0.008))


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
