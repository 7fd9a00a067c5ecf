"""The image that the boxes of hOCR and ALTO fit: the result, or the scan as it was given."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from inkwise.formats.page_file import PageFile
from inkwise.model.box import Box
from inkwise.model.errors import OptionError
from inkwise.model.pixels import Array
from inkwise.render.syntax import parse_plan


class TargetImage(NamedTuple):
    name: str
    number: int  # of the page in that file or its document, from 1
    frame: Box
    dpi: tuple[float, float]
    turn: int  # clockwise, from this image to the result
    points: Callable[[Array], Array]  # from the result's pixels to its own

    @classmethod
    def of(cls, file: PageFile) -> "TargetImage":
        report, scan = file.report, file.report.scan
        if file.options.coordinates == "result":
            number = file.number or (scan.page if scan else 1)
            return cls(
                file.image_name, number, Box.of(file.image), (report.dpi,) * 2, 0, lambda points: points
            )
        if scan is None:
            raise OptionError(
                "master coordinates need the scan's size, which this report lacks: binarize it again"
            )
        base = parse_plan(report.recipe).base
        transform, squeeze = base.transform(Box(0, 0, *scan.size)), np.divide(scan.file_size, scan.size)
        across, down = squeeze * report.dpi / report.scale
        return cls(
            report.source,
            scan.page,
            Box(0, 0, *scan.file_size),
            (across, down),
            base.turn,
            lambda points: transform.points_back(points) * squeeze,
        )

    def box(self, box: Box) -> Box:
        """A box of the result, in this image. Its sides may bend, so their middles are mapped too."""
        xs, ys = np.linspace(box.x, box.right, 3), np.linspace(box.y, box.bottom, 3)
        landed = self.inside(np.array([(x, y) for x in xs for y in ys]))
        return Box.around(landed)

    def inside(self, points: Array) -> Array:
        return np.clip(self.points(points), 0, (self.frame.w, self.frame.h))
