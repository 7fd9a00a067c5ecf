"""What each effort may spend, and the numbers that the default search decides by.

They were chosen on two thirds of the real pages. An accuracy is an expected word F1. Budgets count letters
and readings, never seconds.
"""

from dataclasses import dataclass

from inkwise.options import Effort


@dataclass(frozen=True)
class Budget:
    sample: int  # letters that each candidate reads
    tries_others_below: float  # the first candidate's accuracy on them
    asks_others_below: float  # Tesseract's confidence in a line, under which the other engines read it too
    reads_whole: bool = False  # every line is read, and then the finished page
    mending_rounds: int = 0
    patches: int = 0  # thresholds that a doubtful letter tries in each round
    rereadings: int = 0  # of the whole page, at other thresholds
    rereads_behind: float = 0  # by how much its first reading must be less accurate than its lines'


BUDGETS: dict[Effort, Budget] = {
    "fast": Budget(sample=200, tries_others_below=0.4, asks_others_below=0.6),
    "standard": Budget(
        300,
        0.4,
        asks_others_below=2,
        reads_whole=True,
        mending_rounds=2,
        patches=5,
        rereadings=1,
        rereads_behind=0.025,
    ),
    "best": Budget(
        500,
        0.95,
        asks_others_below=2,
        reads_whole=True,
        mending_rounds=5,
        patches=10,
        rereadings=2,
        rereads_behind=-1,
    ),
}

# Choosing among the candidates.
HEAD_START = 0.1  # of the first: a few lines are a noisy measure, and it is the best on most pages
MORE_ERRORS, CHANCE_ERRORS = 1.6, 0.05  # with that many times the scan's errors, and these, others are tried
GOOD = 0.95  # the accuracy at which none is tried
BEHIND_THE_SCAN = 0.02  # then other weights of the network's strokes are tried
ON_A_TEXTURE = 0.8  # the accuracy under which they are tried there
PRINT = 0.3  # the legibility under which a page is taken for handwriting
PREFERRED_MAY_LAG = 0.06  # behind the scan
WORTH_A_ZONE = 0.08  # that another recipe must add on its lines
FEWEST_LETTERS = 25  # of a zone; less text can't show that it needs a recipe of its own

# Mending.
SURE_ENOUGH = 0.45  # the confidence of a word that is worth mending
DOUBTFUL_LOSS = 0.4  # of its text on the bitmap
LEAST_GAIN = 0.3  # of a patch, in loss
EVEN_WEIGHT = 0.1  # the share by which a patch may change the width of a word's strokes

# Flags.
LOW_CONFIDENCE = 0.65
WORSE_THAN_ORIGINAL = 0.05
SUSPECT_RATIO = 0.7  # a page with more of its letters in dictionary words is in its given language
