"""A page's resolution, judged by the size of its type."""

from inkwise.layout.survey import Survey

_TYPE_HEIGHT_INCHES = 0.092  # of ordinary body type, as the survey measures it
_BELIEVABLE_INCHES = (0.03, 0.6)
_SOFTWARE_DEFAULTS = (72, 96)  # what a program writes when it doesn't know
_BELIEVABLE_AT_DEFAULT = 0.19
_USUAL = (72, 100, 150, 200, 300, 400, 600, 800, 1200)
_WITHOUT_TYPE = 300


def judge_dpi(stated: float | None, found: Survey, longest_side: int) -> tuple[float, bool]:
    """The resolution to use, and whether it is only assumed."""
    is_default = stated is not None and round(stated) in _SOFTWARE_DEFAULTS
    if found.letter_count < 30:
        believed = stated and not (is_default and longest_side / stated > 17)
        return (stated, False) if stated and believed else (_WITHOUT_TYPE, True)
    lowest, highest = _BELIEVABLE_INCHES
    if stated and lowest <= found.height / stated <= (_BELIEVABLE_AT_DEFAULT if is_default else highest):
        return stated, False
    estimate = found.height / _TYPE_HEIGHT_INCHES
    return min(_USUAL, key=lambda usual: max(usual / estimate, estimate / usual)), True
