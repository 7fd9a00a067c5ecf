"""A recognizer reads from left to right, so it gives Arabic and Hebrew backwards."""

import regex

from inkwise.model.scripts import has_right_to_left

_FORWARD = r"[\p{Bidi_Class=L}\p{Bidi_Class=EN}\p{Bidi_Class=AN}]+"
_FORWARD_RUN = regex.compile(rf"{_FORWARD}(?:[.,:/-]{_FORWARD})*")


def reordered(text: str) -> str:
    """Convert text from logical (typing) order to visual order, or back. Numbers keep their direction."""
    if not has_right_to_left(text):
        return text
    return str(_FORWARD_RUN.sub(lambda run: run[0][::-1], text[::-1]))
