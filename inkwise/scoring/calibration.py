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
    bias=-3.42,
    confidence=0.36,
    certainty=2.76,
    agreement=2.9,
    any_agreement=-1.33,
    line_confidence=0.76,
    known=1.41,
    known_length=1.81,
    length=0.17,
    single_letter=-0.28,
    figure=2.35,
    letters_and_digits=1.73,
    name=0.99,
    broken=1.47,
    confirmed=1.45,
    contradicted=-0.99,
    surely_contradicted=0.55,
    overruled=-0.49,
    corrected=-1.95,
)
WITHOUT_DICTIONARY = Features(
    bias=-1.92,
    confidence=-0.61,
    certainty=4.0,
    agreement=3.4,
    any_agreement=-1.65,
    line_confidence=0.85,
    known=0.0,
    known_length=0.0,
    length=0.1,
    single_letter=-0.52,
    figure=1.19,
    letters_and_digits=0.95,
    name=0.18,
    broken=0.89,
    confirmed=1.49,
    contradicted=-1.05,
    surely_contradicted=0.29,
    overruled=-0.31,
    corrected=0.0,
)
# Of a script without spaces. No dictionary speaks for one character, and its shortness is nothing against it.
OF_A_CHARACTER = WITHOUT_DICTIONARY._replace(length=0.0, single_letter=0.0)
OF_THE_WITNESS = Features(
    bias=-1.58,
    confidence=0.31,
    certainty=1.5,
    agreement=2.72,
    any_agreement=-1.98,
    line_confidence=0.1,
    known=0.25,
    known_length=2.86,
    length=0.41,
    single_letter=0.25,
    figure=1.35,
    letters_and_digits=1.2,
    name=0.52,
    broken=0.62,
    confirmed=1.65,
    contradicted=-0.07,
    surely_contradicted=-1.09,
    overruled=0.0,
    corrected=-1.37,
)
