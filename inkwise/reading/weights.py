"""The weights that choose words, as `benchmarks.calibrate` prints them. Each engine's file has its own."""

from inkwise.ocr.engine import Calibration
from inkwise.reading.candidates import Prior

PRIOR = Prior(
    any_text=1.19,
    known_share=-0.05,
    empty=-1.82,
    never_read=-0.97,
    further_words=0.24,
    letters=0.19,
    known_letters=0.83,
    unknown=-0.33,
    unknown_where_most_are_known=0.17,
    unlisted=-0.98,
    unlisted_with_no_dictionary=-0.25,
    unknown_names=-0.26,
    unknown_fragments=-0.25,
    figures=-0.1,
    jumbles=-1.32,
    single_letters=-0.13,
    signs_alone=-0.57,
    signs=0.2,
    unrepeated=-0.87,
    ideographs=1.9,
    known_names=-1.13,
    unwritable_signs=-0.29,
    unwritable_letters=0.18,
    unwritable_in_names=1.09,
    unwritable_in_old_print=-0.52,
    kept_fs=-1.31,
    misplaced_fs=-2,
    long_ss=-0.45,
    misplaced_long_ss=-1.06,
    crossbars=-2.28,
    doubts=0.29,
)
WHOLE_PAGE = Calibration(bias=0.74, weight=0.12, on_sure_lines=0.04)
