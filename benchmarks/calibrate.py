"""Fits the weights in `inkwise/scoring/calibration.py` on the pages that are not held out."""

import argparse
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples
from benchmarks.remembered_ocr import Meter, on_every_core
from benchmarks.word_accuracy import bag
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.scoring.accuracy import WordScores, score_words
from inkwise.scoring.calibration import Features
from inkwise.scoring.evidence import word_evidence
from inkwise.search.context import Setup

_SHRINKAGE = 1e-5


_NAMES = ("WITH_DICTIONARY", "WITHOUT_DICTIONARY", "OF_THE_WITNESS")


def evidence(sample: Sample) -> list[list[Array]]:
    pages: list[tuple[Sequence[Reading], Reading | None]] = [([], None)]

    def keeping_the_pages(
        read: Sequence[Reading], lexicon: Lexicon, placed: bool, testimony: Reading | None
    ) -> list[WordScores]:
        if placed:
            pages.append((read, testimony))
        return score_words(read, lexicon, placed, testimony)

    setup = Setup(scorer=keeping_the_pages, open_engine=Meter().open_engine)
    binarize_page(sample.page(), Options(lang=sample.lang), 1, setup)
    return tables(*max(pages, key=lambda page: len(page[0])), sample.truth, sample.lang)


def tables(
    readings: Sequence[Reading], testimony: Reading | None, truth: str, lang: str
) -> list[list[Array]]:
    """For each of the three sets of weights, rows of features, label and weight.

    The weights must serve every jury: with the witness or without, and of two readings or of more.
    """
    found: list[list[Array]] = [[], [], []]
    for index, lexicon in enumerate((Lexicon(lang), Lexicon("none"))):
        for jury in (readings, [readings[0], readings[-1]]) if readings else ():
            for witness in (testimony, None):
                evidence = word_evidence(jury, lexicon, True, witness)
                found[index] += [
                    _labelled(one, rows, truth, len(jury)) for one, rows in zip(jury, evidence, strict=False)
                ]
                found[2] += [_labelled(witness, evidence[-1], truth, 1 + 3 * index)] if witness else []
    return found


def _labelled(reading: Reading, features: Array, truth: str, shared_by: int) -> Array:
    wanted, read, rows = bag(truth), bag(reading.text), []
    for word, row in zip(reading.words, features, strict=True):
        if parts := bag(word.text):
            # Read three times and printed twice, a word is right two times in three.
            right = np.mean([min(1, wanted[part] / max(1, read[part])) for part in parts.elements()])
            rows.append([*row, right, parts.total() / wanted.total() / shared_by])
    return np.array(rows).reshape(-1, len(Features._fields) + 2)


def fit(table: Array) -> list[float]:
    features, right, weight = table[:, :-2], table[:, -2], table[:, -1] / table[:, -1].sum()

    def loss(weights: Array) -> tuple[float, Array]:
        odds = features @ weights
        gradient = features.T @ (weight * (1 / (1 + np.exp(-odds)) - right))
        value = weight @ (np.logaddexp(0, odds) - right * odds)
        return value + _SHRINKAGE * weights @ weights, gradient + 2 * _SHRINKAGE * weights

    return [round(float(value), 2) for value in minimize(loss, np.zeros(features.shape[1]), jac=True).x]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    samples = [one for one in chosen_samples(parser.parse_args()) if not one.held_out]
    pages = on_every_core(evidence, samples)
    for index, name in enumerate(_NAMES):
        print(name, "=", Features(*fit(np.concatenate([table for page in pages for table in page[index]]))))


if __name__ == "__main__":
    main()
