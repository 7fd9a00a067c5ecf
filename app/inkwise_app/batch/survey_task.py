"""Runs in a page process: even a header can hang or crash a decoder."""

from pathlib import Path

from inkwise.decode.reader import count_pages


def count(master: Path) -> int:
    return count_pages(master)
