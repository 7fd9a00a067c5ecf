"""Wolf and Jolion, "Extraction and recognition of artificial text in multimedia documents", Pattern
Analysis and Applications 6(4), 2003."""

from typing import ClassVar

from pydantic import Field

from inkwise.model.pixels import Array, Bitmap, Grey
from inkwise.render.methods.classical.local_statistics import strips, threshold_locally
from inkwise.render.methods.method import Method, Window


class Wolf(Method, frozen=True):
    """T = m - k (1 - s / S) (m - M), where S is the page's greatest deviation and M its darkest grey."""

    name: ClassVar[str] = "wolf"
    w: Window = 75
    k: float = Field(default=0.5, ge=0, le=1)

    def apply(self, grey: Grey) -> Bitmap:
        greatest = max(1.0, *(float(deviation.max()) for _, _, deviation in strips(grey, self.w)))
        # A flat page has no ink, but would tie with its own threshold.
        darkest = min(int(grey.min()), int(grey.max()) - 1)

        def threshold(mean: Array, deviation: Array) -> Array:
            lowered: Array = mean - self.k * (1 - deviation / greatest) * (mean - darkest)
            return lowered

        return threshold_locally(grey, self.w, threshold)
