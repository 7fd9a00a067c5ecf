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
    confirmed: float = 0  # the other engine's confidence in the same word there
    contradicted: float = 0  # or in another word there
    surely_contradicted: float = 0  # its sixth power
    overruled: float = 0  # that, times the agreement: one engine's readings share their errors
    corrected: float = 0  # the confidence, if the lexicon knows the other word and not this one


WITH_DICTIONARY = Features(
    bias=-3.86,
    confidence=0.41,
    certainty=2.06,
    agreement=3.75,
    any_agreement=-1.71,
    line_confidence=1.19,
    known=1.74,
    known_length=1.58,
    length=0.07,
    single_letter=-0.23,
    figure=2.52,
    letters_and_digits=1.57,
    name=1.27,
    broken=1.38,
    confirmed=1.39,
    contradicted=-1.31,
    surely_contradicted=0.92,
    overruled=-0.39,
    corrected=-2.34,
)
WITHOUT_DICTIONARY = Features(
    bias=-2.22,
    confidence=-0.41,
    certainty=3.21,
    agreement=4.25,
    any_agreement=-1.95,
    line_confidence=1.25,
    known=0.0,
    known_length=0.0,
    length=-0.15,
    single_letter=-0.48,
    figure=1.19,
    letters_and_digits=0.72,
    name=0.35,
    broken=0.61,
    confirmed=1.41,
    contradicted=-1.53,
    surely_contradicted=0.89,
    overruled=-0.44,
    corrected=0.0,
)
# Of a script without spaces. No dictionary speaks for one character, and its shortness is nothing against it.
OF_A_CHARACTER = WITHOUT_DICTIONARY._replace(length=0.0, single_letter=0.0)
OF_THE_WITNESS = Features(
    bias=-2.09,
    confidence=1.93,
    certainty=0.23,
    agreement=2.43,
    any_agreement=-2.17,
    line_confidence=0.33,
    known=0.31,
    known_length=2.48,
    length=-0.13,
    single_letter=0.24,
    figure=1.43,
    letters_and_digits=1.08,
    name=0.62,
    broken=0.28,
    confirmed=1.91,
    contradicted=0.39,
    surely_contradicted=-1.73,
    overruled=0.0,
    corrected=-1.01,
)
