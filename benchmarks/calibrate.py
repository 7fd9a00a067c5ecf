"""Fits the weights in `inkwise/scoring/calibration.py` on the pages that are not held out."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from benchmarks.corpus import Sample, load_corpus
from benchmarks.remembered_ocr import Meter, on_every_core
from benchmarks.word_accuracy import bag
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.pipeline import binarize_page
from inkwise.scoring.accuracy import WordScores, score_words, word_evidence
from inkwise.scoring.calibration import Features
from inkwise.search.context import Setup

_SHRINKAGE = 1e-5


def evidence(sample: Sample) -> list[Array]:
    """Rows of features, label and weight for the words read, with a dictionary and without."""
    readings: list[Reading] = []

    def keeping_the_pages(read: Sequence[Reading], lexicon: Lexicon, placed: bool) -> list[WordScores]:
        if placed:
            readings[:] = read
        return score_words(read, lexicon, placed)

    binarize_page(
        sample.page(),
        Options(lang=sample.lang),
        1,
        Setup(scorer=keeping_the_pages, open_engine=Meter().open_engine),
    )
    return [labelled(readings, sample.truth, Lexicon(lang)) for lang in (sample.lang, "none")]


def labelled(readings: list[Reading], truth: str, lexicon: Lexicon) -> Array:
    wanted, rows = bag(truth), []
    for reading, features in zip(readings, word_evidence(readings, lexicon), strict=True):
        read = bag(reading.text)
        for word, row in zip(reading.words, features, strict=True):
            if parts := bag(word.text):
                # Read three times and printed twice, a word is right two times in three.
                right = np.mean([min(1, wanted[part] / read[part]) for part in parts.elements()])
                rows.append([*row, right, parts.total() / wanted.total() / len(readings)])
    return np.array(rows)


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
    parser.add_argument("corpus", type=Path)
    samples = [sample for sample in load_corpus(parser.parse_args().corpus) if not sample.held_out]
    pages = on_every_core(evidence, samples)
    for index, name in enumerate(("WITH_DICTIONARY", "WITHOUT_DICTIONARY")):
        print(name, "=", Features(*fit(np.concatenate([page[index] for page in pages if page[index].size]))))


if __name__ == "__main__":
    main()
