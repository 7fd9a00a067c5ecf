"""The order of pages, as a person would put them. tests/cli/page_orders.json holds the cases."""

import unicodedata
from functools import lru_cache

from natsort import natsort_keygen, ns
from natsort.unicode_numbers import digits_no_decimals

from inkwise_app.delivery.names import scan_stem

LONE_DIGITS = {digit: unicodedata.digit(digit) for digit in digits_no_decimals}  # ² or ③: each is a number
_natural = natsort_keygen(alg=ns.IGNORECASE)


@lru_cache(maxsize=20_000)  # a hot folder sorts the same folders, and most of the same names, at each poll
def _part_order(part: str) -> tuple[object, str]:
    return _natural(part), part


def natural_order(name: str) -> list[tuple[object, str]]:
    """2 before 10, folder by folder."""
    return [_part_order(part) for part in name.split("/")]


def page_order(path: str) -> tuple[list[tuple[object, str]], str]:
    """Sorts scans by their relative paths. With its suffix, `Scan.jpg` would follow `Scan (2).jpg`."""
    return natural_order(scan_stem(path)), path
