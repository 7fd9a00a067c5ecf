"""The weights that choose words, as `benchmarks.calibrate` prints them. Each engine's file has its own."""

from inkwise.ocr.engine import Calibration
from inkwise.reading.candidates import Prior

PRIOR = Prior(
    any_text=1.1,
    known_share=0.43,
    empty=-1.35,
    never_read=-0.92,
    further_words=0.3,
    letters=-0.2,
    known_letters=1.03,
    unknown=-1.04,
    unknown_where_most_are_known=1.06,
    unlisted=-1.16,
    unlisted_with_no_dictionary=0.57,
    unknown_names=-0.34,
    unknown_fragments=-0.35,
    figures=0.11,
    jumbles=-1.08,
    single_letters=-0.37,
    signs_alone=-1.05,
    signs=0.16,
    unrepeated=-1.07,
    clarity=0.4,
    clarity_if_unknown=0.22,
    unknown_on_clear_lines=0.65,
    ideographs=1.71,
    known_names=-1.13,
    unwritable_signs=-0.33,
    unwritable_letters=-0.04,
    unwritable_in_names=0.96,
    unwritable_in_old_print=-0.51,
    kept_fs=-1.35,
    misplaced_fs=-2.04,
    long_ss=-0.58,
    misplaced_long_ss=-1.23,
    crossbars=-2.25,
    doubts=0.36,
)
WHOLE_PAGE = Calibration(bias=0.74, weight=0.22, on_sure_lines=-0.02)
