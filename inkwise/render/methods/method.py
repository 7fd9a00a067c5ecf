"""What every thresholding method is, and what it declares that it can do."""

from abc import abstractmethod
from collections.abc import Hashable
from typing import Annotated, ClassVar

from pydantic import BaseModel, Field

from inkwise.model.pixels import Array, Bitmap, Grey

Window = Annotated[int, Field(ge=3, le=4001)]


class Method(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """A method's fields are its parameters in a recipe: `sauvola:w=40,k=0.3`. Lengths are in pixels."""

    name: ClassVar[str]
    patches: ClassVar[bool] = False  # in a zone it gives the pixels that it gives the whole page

    @abstractmethod
    def apply(self, grey: Grey) -> Bitmap:
        """Binarize an image of any size and strides, deterministically and without changing `grey`."""

    def __str__(self) -> str:
        values = ",".join(f"{key}={_plain(value)}" for key, value in self if value is not None)
        return f"{self.name}:{values}" if values else self.name


class WindowedMethod(Method, frozen=True):
    """Looks only so far around each pixel, so a line or a zone is worked out without the rest of the page."""

    patches: ClassVar[bool] = True

    @property
    @abstractmethod
    def reach(self) -> int:
        """The margin with which a crop matches the page."""


class MappedMethod(Method, frozen=True):
    """Maps the ink of the whole scan, in colour, and thresholds the map. Equal keys share one map."""

    patches: ClassVar[bool] = True

    @property
    @abstractmethod
    def map_key(self) -> Hashable:
        """The parameters that the map depends on."""

    @abstractmethod
    def ink_map(self, pixels: Array, scale: float) -> Grey:
        """Map the ink of an unscaled scan, grey or RGB, at its size times `scale`. Ink is dark."""

    @abstractmethod
    def cut(self, ink_map: Grey) -> Bitmap:
        """Threshold the map pixel by pixel, so that any part of it can be done alone."""

    def apply(self, grey: Grey) -> Bitmap:
        return self.cut(self.ink_map(grey, 1))


def _plain(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
