"""Every method that a recipe can name."""

from inkwise.methods.classical.dither import Dither
from inkwise.methods.classical.elgbbas import Elgbbas
from inkwise.methods.classical.gaussian import Gaussian
from inkwise.methods.classical.ink_level import InkLevel
from inkwise.methods.classical.isauvola import ISauvola
from inkwise.methods.classical.kanagaraj import Kanagaraj
from inkwise.methods.classical.level import Level
from inkwise.methods.classical.mean import Mean
from inkwise.methods.classical.midrange import Midrange
from inkwise.methods.classical.niblack import Niblack
from inkwise.methods.classical.nick import Nick
from inkwise.methods.classical.otsu import Otsu
from inkwise.methods.classical.sauvola import Sauvola
from inkwise.methods.classical.stroke_edges import StrokeEdges
from inkwise.methods.classical.wolf import Wolf
from inkwise.methods.classical.wu_manmatha import WuManmatha
from inkwise.methods.learned.method import Learned
from inkwise.methods.method import Method

_REGISTERED: tuple[type[Method], ...] = (
    Dither,
    Elgbbas,
    Gaussian,
    InkLevel,
    ISauvola,
    Kanagaraj,
    Learned,
    Level,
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
