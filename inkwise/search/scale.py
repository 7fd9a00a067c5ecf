"""What `--scale auto` means."""

from inkwise.geometry import Box

_MOST_PIXELS = 40e6
_LONGEST_SIDE = 32_000  # Tesseract refuses more
_FINE_DPI = 280
# Type heights in pixels, under which strokes are too thin to survive in one bit.
_SMALL, _TINY = 18.5, 11.5
_SMALL_AT_FINE_DPI = 12  # a scan that is already fine stays at its size for all but the smallest print


def auto_scale(height: float, frame: Box, stated_dpi: float | None, limit: float) -> int:
    """`limit` is in pixels."""
    small = _SMALL_AT_FINE_DPI if stated_dpi and stated_dpi >= _FINE_DPI else _SMALL
    scale = 1 if height >= small else 2 if height >= _TINY else 3
    most = min(_MOST_PIXELS, limit)
    while scale > 1 and (frame.area * scale**2 > most or max(frame.w, frame.h) * scale > _LONGEST_SIDE):
        scale -= 1
    return scale
