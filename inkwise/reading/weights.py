"""The weights that choose words, as `benchmarks.calibrate` prints them. Each engine's file has its own."""

from inkwise.ocr.engine import Calibration
from inkwise.reading.candidates import Prior

PRIOR = Prior(
    any_text=0.45,
    known_share=0.27,
    empty=-2.1,
    never_read=-0.58,
    further_words=0.54,
    letters=-0.47,
    known_letters=1.22,
    unknown=-0.67,
    unknown_where_most_are_known=1.2,
    unlisted=-1.22,
    unlisted_with_no_dictionary=0.46,
    unknown_names=-0.23,
    unknown_fragments=-0.15,
    figures=-1.09,
    jumbles=-0.99,
    single_letters=-0.43,
    signs_alone=-0.38,
    signs=-0.04,
    unrepeated=-1.46,
    clarity=0.66,
    clarity_if_unknown=-0.28,
    unknown_on_clear_lines=1.46,
    ideographs=2.6,
    known_names=-0.92,
    unwritable_signs=-0.52,
    unwritable_letters=0.16,
    unwritable_in_names=0.5,
    unwritable_in_old_print=-0.94,
    kept_fs=-1.47,
    misplaced_fs=-1.87,
    long_ss=-0.63,
    misplaced_long_ss=-1.08,
    crossbars=-1.68,
    doubts=0.53,
)
WHOLE_PAGE = Calibration(bias=0.81, weight=0.52, on_sure_lines=-0.32)
