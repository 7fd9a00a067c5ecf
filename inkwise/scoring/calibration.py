"""What speaks for a word being right, and the logistic weights that `benchmarks.calibrate` fits to it."""

from typing import NamedTuple


class Features(NamedTuple):
    """Of a word, each from 0 to 1; or the weight of each."""

    bias: float
    confidence: float  # the engine's
    certainty: float  # its sixth power, which parts the very sure from the fairly sure
    agreement: float  # the share of the other readings that have the word in the same place
    any_agreement: float  # its root
    line_confidence: float
    known: float  # to the lexicon
    known_length: float  # a long word is seldom known by chance
    length: float
    single_letter: float
    figure: float
    letters_and_digits: float
    name: float  # unknown, with a capital
    broken: float  # unknown, and ends in a hyphen


WITH_DICTIONARY = Features(
    bias=-3.83,
    confidence=-0.79,
    certainty=2.25,
    agreement=3.34,
    any_agreement=0.22,
    line_confidence=0.91,
    known=1.84,
    known_length=1.46,
    length=0.83,
    single_letter=-0.3,
    figure=2.26,
    letters_and_digits=1.41,
    name=0.75,
    broken=1.24,
)
WITHOUT_DICTIONARY = Features(
    bias=-2.22,
    confidence=-1.35,
    certainty=3.12,
    agreement=4.02,
    any_agreement=-0.1,
    line_confidence=0.97,
    known=0.0,
    known_length=0.0,
    length=0.19,
    single_letter=-0.61,
    figure=0.95,
    letters_and_digits=0.56,
    name=0.11,
    broken=0.57,
)
# Of a script without spaces. No dictionary speaks for one character, and its shortness is nothing against it.
OF_A_CHARACTER = WITHOUT_DICTIONARY._replace(length=0.0, single_letter=0.0)
