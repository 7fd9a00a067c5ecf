"""Every number that the default search decides by.

They were chosen on two thirds of the real pages. An accuracy is an expected word accuracy, and a legibility
is the share of the letters that stand in longer words read with confidence.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Budget:
    """What an effort may spend. Budgets count letters and readings, never seconds."""

    races_below: float  # the first candidate's accuracy on the lines, under which the others read them too
    sample: float  # the share of a region's letters that each candidate reads
    good_enough: float  # the accuracy past which nothing more is tried
    finalists: tuple[int, ...] = ()  # pages read: at first, if doubtful, if far behind the scan
    needs_no_witness: float = 0.9  # Tesseract's confidence in a known word of the scan
    mending_rounds: int = 3


def _budgets() -> dict[str, Budget]:
    return {
        "fast": Budget(races_below=0.4, sample=0.08, good_enough=0.96),
        "standard": Budget(races_below=0.4, sample=0.08, good_enough=0.96, finalists=(1, 2, 4)),
        "best": Budget(
            races_below=0.98,
            sample=0.1,
            good_enough=0.98,
            finalists=(3, 4, 8),
            needs_no_witness=2,
            mending_rounds=8,
        ),
    }


@dataclass(frozen=True)
class Tuning:
    budgets: Mapping[str, Budget] = field(default_factory=_budgets)

    # Which way up a page is.
    probe_letters: int = 70  # read each way
    surely_upright: float = 0.35  # the legibility at which no other way is tried
    readable_turned: float = 0.27  # the least legibility of another way
    clearly_better_turned: float = 2.5  # and its least ratio to that as scanned

    # Ranking on lines.
    races: bool = True  # without, the candidates keep their listed order
    sampled_letters: tuple[int, int] = (600, 6000)  # a page counts as having at least, and at most, these
    check_letters: int = 120  # read to settle one question
    head_start: float = 0.003  # of each candidate over the next: lines are noisy, and the order was measured
    firsts_lead: float = 0.015  # a further one for the first
    more_errors: float = 1.5  # times the scan's, on the lines; then too the others read
    races_on_a_ground: float = 0.75  # the accuracy under which a texture or a colour calls for a race
    legible: float = 0.2  # the legibility that tells print from handwriting
    partly_read: float = 0.45  # the accuracy that does, on a page that is plainly print
    plainly_print: int = 300  # letters standing in rows; handwriting runs together
    preferred_may_lag: float = 0.06  # in accuracy, behind the scan
    uniform_letters: int = 400  # read with each candidate, over all of a document's sample pages

    # Bands of lines with a recipe of their own.
    bands: bool = True
    worth_a_zone: float = 0.08  # the accuracy that another recipe must add
    worth_a_zone_on_clutter: float = -0.02  # a texture left in the margins doesn't show on the lines

    # Show-through: below these accuracies, the darkest ink is tried alone.
    page_needs_second_look: float = 0.75
    band_needs_second_look: float = 0.9
    may_hold_mirror_writing: float = 0.88  # if a line reads better in a mirror
    true_line: float = 0.5  # the legibility of a line that is surely of this side
    better_in_a_mirror: float = 0.25  # the legibility that a mirror must add
    fewest_mirrored_letters: int = 10
    true_print_kept: float = 0.85  # the share of the true lines' letters that must survive

    # Ranking on pages, in accuracies.
    dropped_words: float = (
        0.03  # the share that others read and the leader doesn't; then rules are tried thin
    )
    ruled: float = 100  # if they have this many type heights that are too thick for Tesseract
    doubtful_page: float = 0.75
    far_behind: float = 0.04  # the scan: more than mending makes up, and a sign of a lost block

    # The witness.
    most_unread_areas: int = 40
    sure_at_second_look: float = 0.7  # Tesseract's confidence in each word of a line that it had passed over
    seen_word: float = 0.9  # the confidence of a word on the scan that the bitmap must not lack

    # Mending.
    most_mended: int = 200  # words in a round
    fewest_disputed: float = 0.01  # of the page's words; fewer are not worth a round
    mostly_disputed: float = 0.6  # of the page's words, in the lines with a dispute; then all lines are read
    least_gain: float = 0.35  # of a line, in words
    even_weight: tuple[float, float] = 0.75, 1.25  # a patch's ink over the word's; a fuller one looks bold

    # The audit. What it takes for ink is in `scoring/audit`.
    letters_of_a_line: int = 8  # a shorter row may be a piece of a drawing
    most_repairs: int = 600
    most_crowds_read: int = 3
    pattern_may_cost: float = (
        0.04  # in accuracy; a background that costs more is left out, and listed as lost
    )

    # Flags, in accuracies.
    low_confidence: float = 0.65
    worse_than_original: float = 0.01
    worse_on_lines: float = 0.03  # a few lines are a noisier measure
