"""The reports of earlier releases, brought up to date as they are loaded."""

from typing import Any

UNRECORDED_SIZE = (0, 0)  # of the scan, in a report or a batch of version 1


def migrated(fields: Any) -> Any:
    if isinstance(fields, dict) and fields.get("text_source") == "pdf" and "pdf" not in fields:
        return _with_pdf_facts(fields)
    return fields


def _with_pdf_facts(fields: dict[str, Any]) -> dict[str, Any]:
    """Version 2 told a typeset page only by its `text_source`, and its own words only by their confidence."""
    reading = fields.get("reading")
    if isinstance(reading, dict):
        lines = [line | {"words": list(map(_with_font, line["words"]))} for line in reading.get("lines", ())]
        reading = reading | {"lines": lines}
    return fields | {"pdf": {"is_typeset": True}, "reading": reading}


def _with_font(word: dict[str, Any]) -> dict[str, Any]:
    return word | {"font": 0} if word["confidence"] == 1 else word
