"""Every method that a recipe can name."""

from inkwise.render.methods.classical.dither import Dither
from inkwise.render.methods.classical.elgbbas import Elgbbas
from inkwise.render.methods.classical.gaussian import Gaussian
from inkwise.render.methods.classical.ink_level import InkLevel
from inkwise.render.methods.classical.isauvola import ISauvola
from inkwise.render.methods.classical.kanagaraj import Kanagaraj
from inkwise.render.methods.classical.level import Level
from inkwise.render.methods.classical.mean import Mean
from inkwise.render.methods.classical.midrange import Midrange
from inkwise.render.methods.classical.niblack import Niblack
from inkwise.render.methods.classical.nick import Nick
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.methods.classical.stroke_edges import StrokeEdges
from inkwise.render.methods.classical.trace import Trace
from inkwise.render.methods.classical.white import White
from inkwise.render.methods.classical.wolf import Wolf
from inkwise.render.methods.classical.wu_manmatha import WuManmatha
from inkwise.render.methods.learned.method import Learned
from inkwise.render.methods.method import Method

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
    White,
    Trace,
    Wolf,
    WuManmatha,
)
METHODS = {method.name: method for method in _REGISTERED}
