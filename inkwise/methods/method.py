"""What every thresholding method is."""

from abc import abstractmethod
from typing import Annotated, ClassVar

from pydantic import BaseModel, Field

from inkwise.model.pixels import Bitmap, Grey

Window = Annotated[int, Field(ge=3, le=4001)]


class Method(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """A method's fields are its parameters in a recipe: `sauvola:w=40,k=0.3`. Lengths are in pixels."""

    name: ClassVar[str]

    @abstractmethod
    def apply(self, grey: Grey) -> Bitmap:
        """Any size from 1 by 1, any strides. Deterministic, and leaves `grey` as it is."""

    @property
    def reach(self) -> int | None:
        """How far a pixel's result looks, so that a crop can match the page. None: the whole image."""
        return None

    def __str__(self) -> str:
        values = ",".join(f"{key}={_plain(value)}" for key, value in self if value is not None)
        return f"{self.name}:{values}" if values else self.name


def _plain(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
