"""Every method that a recipe can name."""

from inkwise.thresholds.dither import Dither
from inkwise.thresholds.elgbbas import Elgbbas
from inkwise.thresholds.gaussian import Gaussian
from inkwise.thresholds.ink_level import InkLevel
from inkwise.thresholds.isauvola import ISauvola
from inkwise.thresholds.kanagaraj import Kanagaraj
from inkwise.thresholds.mean import Mean
from inkwise.thresholds.method import Method
from inkwise.thresholds.midrange import Midrange
from inkwise.thresholds.niblack import Niblack
from inkwise.thresholds.nick import Nick
from inkwise.thresholds.otsu import Otsu
from inkwise.thresholds.sauvola import Sauvola
from inkwise.thresholds.stroke_edges import StrokeEdges
from inkwise.thresholds.wolf import Wolf
from inkwise.thresholds.wu_manmatha import WuManmatha

_REGISTERED: tuple[type[Method], ...] = (
    Dither,
    Elgbbas,
    Gaussian,
    InkLevel,
    ISauvola,
    Kanagaraj,
    Mean,
    Midrange,
    Niblack,
    Nick,
    Otsu,
    Sauvola,
    StrokeEdges,
    Wolf,
    WuManmatha,
)
METHODS = {method.name: method for method in _REGISTERED}
