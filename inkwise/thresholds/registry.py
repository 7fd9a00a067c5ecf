"""Every method that a recipe can name."""

from inkwise.thresholds.method import Method
from inkwise.thresholds.midrange import Midrange
from inkwise.thresholds.otsu import Otsu
from inkwise.thresholds.sauvola import Sauvola

_REGISTERED: tuple[type[Method], ...] = (
    Midrange,
    Otsu,
    Sauvola,
)
METHODS = {method.name: method for method in _REGISTERED}
