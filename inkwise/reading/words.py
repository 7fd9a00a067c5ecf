"""Chooses the text of each stretch by every engine's likelihood of each candidate, and by the lexicon.

The model is a multinomial logistic regression over a stretch's candidates and "none of them". So its
probabilities are the confidences that a report gives. `benchmarks.calibrate` fits it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.ocr import registry
from inkwise.ocr.engine import Calibration
from inkwise.ocr.lexicon import tokens
from inkwise.reading.candidates import Candidates
from inkwise.reading.weights import PRIOR, WHOLE_PAGE

PAGE = "page"  # as a source's engine: Tesseract's reading of the whole page


class Choice(NamedTuple):
    among: Candidates
    chances: Array  # of each candidate
    text: str  # in the order of the frames
    confidence: float  # that it is right
    legibility: float  # that its letters and digits are


def calibrations() -> dict[str, Calibration]:
    return {engine.name: engine.calibration for engine in registry.ENGINES} | {PAGE: WHOLE_PAGE}


def choose(stretches: Sequence[Candidates]) -> list[Choice]:
    engines = calibrations()
    weights = np.concatenate([PRIOR, *engines.values()])
    return [_chosen(one, np.exp((features(one, engines) @ weights).clip(-40, 40))) for one in stretches]


def features(stretch: Candidates, engines: Mapping[str, Calibration]) -> Array:
    """By candidate: the fields of `Prior`, and those of each engine, averaged over its readings."""
    columns, costs = [stretch.priors], np.log1p(stretch.losses)
    confidences = np.array([source.reading.confidence for source in stretch.sources])
    for name in engines:
        own = np.array([source.engine == name for source in stretch.sources]) / 1.0
        own /= max(1, own.sum())
        columns.append(
            np.column_stack([np.full(len(costs), own.sum()), -costs @ own, -(costs * confidences) @ own])
        )
    return np.hstack(columns)


def _chosen(stretch: Candidates, odds: Array) -> Choice:
    """Candidates that differ only in case or punctuation stand together. The likeliest of them wins."""
    chances, words = odds / (1 + odds.sum()), [tokens(text) or text for text in stretch.texts]
    together = [
        sum(chance for chance, other in zip(chances, words, strict=True) if other == own) for own in words
    ]
    best = max(range(len(words)), key=lambda index: (together[index], chances[index]))
    # The weights are fitted without regard to case, so the readings alone decide that.
    cased = [index for index, text in enumerate(stretch.texts) if text.lower() == stretch.texts[best].lower()]
    best = min(cased, key=lambda index: np.log1p(stretch.losses[index]).sum())
    # A figure is wrong without its sign, its stop or its currency.
    is_figure = any(map(str.isdigit, stretch.texts[best]))
    confidence = chances[best] if is_figure else together[best]
    return Choice(stretch, chances, stretch.texts[best], float(confidence), float(together[best]))
