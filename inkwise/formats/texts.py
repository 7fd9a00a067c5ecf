"""A page's text as the bytes of a file."""

from inkwise.formats.alto import encode_alto
from inkwise.formats.hocr import encode_hocr
from inkwise.model.report import Report
from inkwise.options import TextFormat

TEXT_SUFFIXES: dict[TextFormat, str] = {"txt": ".txt", "hocr": ".hocr", "alto": ".xml"}


def encode_text(kind: TextFormat, report: Report, image_name: str) -> bytes:
    """`image_name` is the delivered image that the boxes fit."""
    if kind == "txt":
        return report.reading.text.encode() if report.reading else b""
    return (encode_hocr if kind == "hocr" else encode_alto)(report, image_name)
