"""What the audit can find."""

from typing import Literal, NamedTuple

from inkwise.model.box import Box

Kind = Literal[
    "stroke",  # a letter, a stop or a mark that the bitmap lacks
    "pattern",  # the same, for a grid or a mesh behind the text
    "writing",  # a crowd of crisp, pale shapes: pale text if OCR can read it, and the paper's texture if not
    "doubt",  # what may be a letter, and may be show-through
    "solid",  # a wide stroke or a solid shape that is hollow or gone
    "hatching",  # a drawing whose tones are evened out
    "invented",  # a blot or speckle where the scan shows nothing, or only show-through
]


class Finding(NamedTuple):
    kind: Kind
    box: Box
    level: float  # of a solid or hatching, the grey that outlines it; otherwise a darkness, from 0 to 1
