"""A barcode that was read on a page."""

from pydantic import BaseModel, Field

from inkwise.model.box import Box


class Barcode(BaseModel, frozen=True):
    text: str = Field(description="What it encodes.")
    format: str = Field(description="Such as `QRCode`, `DataMatrix`, `Code128`, `Code39` or `EAN13`.")
    box: Box
