"""PP-OCR behind the Engine protocol."""

from importlib.metadata import version

import cv2
import numpy as np

from inkwise.model.box import Box
from inkwise.model.pixels import Array
from inkwise.model.reading import Line, Reading
from inkwise.ocr.engine import Extent
from inkwise.ocr.ppocr.detector import detect
from inkwise.ocr.ppocr.models import FAMILY
from inkwise.ocr.ppocr.recognizer import recognize


class PpOcr:
    """A page is best given with type about 24 pixels high."""

    name = "ppocr"

    def __init__(self, lang: str) -> None:
        self.languages = tuple(lang.split("+"))
        self.version = f"{FAMILY} small, rapidocr {version('rapidocr')}"

    def read(self, image: Array, extent: Extent = "page") -> Reading:
        if min(image.shape[:2]) < 4:
            return Reading()
        if extent == "line":
            return Reading(lines=(Line(words=words),)) if (words := recognize(image)) else Reading()
        return Reading(
            lines=tuple(line for quad in detect(image) for line in self._read_in(image, quad).lines)
        )

    def _read_in(self, image: Array, quad: Array) -> Reading:
        width, height = (round(float(np.linalg.norm(quad[corner] - quad[0]))) for corner in (1, 3))
        if not height or height > 2 * width:
            return Reading()
        level = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
        back = cv2.getPerspectiveTransform(level, quad)
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        line = cv2.warpPerspective(image, back, (width, height), flags=flags, borderMode=cv2.BORDER_REPLICATE)

        def on_the_page(box: Box) -> Box:
            corners = np.array(
                [[(x, y) for x in (box.x, box.right) for y in (box.y, box.bottom)]], np.float32
            )
            return Box(*cv2.boundingRect(cv2.perspectiveTransform(corners, back)))

        return self.read(line, "line").mapped(on_the_page)
