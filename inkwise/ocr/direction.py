"""A recognizer reads from left to right, so it gives Arabic and Hebrew backwards."""

import regex

_RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")
_FORWARD = r"[\p{Bidi_Class=L}\p{Bidi_Class=EN}\p{Bidi_Class=AN}]+"
_FORWARD_RUN = regex.compile(rf"{_FORWARD}(?:[.,:/-]{_FORWARD})*")


def reordered(text: str) -> str:
    """From the order in which it is typed to that in which it stands, or back. Numbers stay as they are."""
    if text.isascii() or not _RIGHT_TO_LEFT.search(text):
        return text
    return str(_FORWARD_RUN.sub(lambda run: run[0][::-1], text[::-1]))
