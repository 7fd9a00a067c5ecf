"""The weights that choose words, as `benchmarks.calibrate` prints them. Each engine's file has its own."""

from inkwise.ocr.engine import Calibration
from inkwise.reading.candidates import Prior

PRIOR = Prior(
    any_text=-0.21,
    known_share=0.26,
    empty=-0.97,
    never_read=-0.29,
    further_words=0.01,
    letters=0.68,
    known_letters=1.08,
    unknown=0.26,
    unknown_where_most_are_known=0.01,
    unlisted=-0.86,
    unlisted_with_no_dictionary=-0.36,
    unknown_names=0.3,
    unknown_fragments=0.58,
    figures=1.01,
    jumbles=-0.26,
    single_letters=0.11,
    signs_alone=1.51,
    signs=0.03,
    unrepeated=-0.89,
    unwritable=-1.66,
    kept_fs=-1.15,
    misplaced_fs=-1.17,
    long_ss=0.26,
    misplaced_long_ss=-0.8,
)
WHOLE_PAGE = Calibration(bias=0.89, weight=0.36, on_sure_lines=0.19)
