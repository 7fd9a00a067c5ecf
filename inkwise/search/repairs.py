"""The zones that put right what the ink audit finds. Their pixels always come from a cut of the scan."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from inkwise.imaging.colour import GreyMode
from inkwise.model.box import Box
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.level import Level
from inkwise.render.recipe import Recipe, Zone
from inkwise.scoring.audit.findings import Finding
from inkwise.scoring.audit.strokes import PEAK_WINDOW

_PEAKS = (0.06, 0.08, 0.1, 0.13, 0.17, 0.22, 0.28, 0.36, 0.46)  # few, so that many boxes share a zone
_MARGIN = 0.12  # type heights; the piece that was found is seldom the whole of its stroke


@dataclass(frozen=True)
class Repairs:
    frame: Box
    height: float  # of the type, in the scan's pixels
    scale: float
    grey: GreyMode
    inverted: Sequence[Box]

    def zones(self, findings: Sequence[Finding], cut: float) -> list[Zone]:
        """`cut` is the share of their depth at which the page's own strokes are outlined."""
        boxes: dict[Recipe, list[Box]] = defaultdict(list)
        for finding in findings:
            recipe, box = self._recipe(finding, cut), finding.box
            if any(2 * box.intersection(panel).area > box.area for panel in self.inverted):
                recipe = recipe.but(grey="luma", invert=True)
            margin = _MARGIN * self.height if recipe.add else 0
            boxes[recipe].append(box.grown(margin, margin).intersection(self.frame))
        return [Zone.of("mark", recipe, *places) for recipe, places in boxes.items()]

    def _recipe(self, finding: Finding, cut: float) -> Recipe:
        if finding.kind in ("solid", "hatching"):
            level = Level(t=min(254, 8 * round(finding.level / 8)))
            return Recipe(grey=self.grey, method=level, add=finding.kind == "solid")
        height = min(1000, max(3, round(self.height * self.scale)))
        if finding.kind == "invented":
            floor, core = (round(min(1, share * finding.level), 2) for share in (0.8, 1.3))
        else:
            peak = min(_PEAKS, key=lambda one: abs(math.log(one / max(finding.level, 0.01))))
            floor, core = round(0.45 * peak + 0.01, 2), round(0.72 * peak, 2)
        method = InkLevel(
            h=height,
            t=round(cut, 2),
            w=max(3, round(PEAK_WINDOW * height)),
            floor=floor,
            core=core,
            fleck=core,
            share=0,
        )
        return Recipe(
            grey=self.grey,
            smooth=round(0.025 * height, 1),
            method=method,
            add=finding.kind != "invented",
            erase=finding.kind == "invented",
        )
