"""Fits the weights by which words are chosen, on openly licensed pages that are not held out, and drawn ones.

It prints those of `inkwise/reading/weights.py` and each engine's calibration. They must serve every effort,
so each page counts three times: with every reading, without the whole page's, and with Tesseract's alone.
"""

import argparse
import tempfile
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.fuzz import partial_ratio_alignment
from scipy.optimize import minimize

from benchmarks.corpus import Sample, add_corpus_arguments, chosen_samples, load_corpus
from benchmarks.sign_pages import draw_corpus
from benchmarks.stock_tesseract import on_every_core
from benchmarks.word_accuracy import modernized
from inkwise.model.pixels import Array
from inkwise.ocr.direction import reordered
from inkwise.ocr.engine import Calibration
from inkwise.ocr.lexicon import tokens
from inkwise.options import Options
from inkwise.prepare.page import prepare
from inkwise.proof.whole_page import read_whole, with_whole_page
from inkwise.reading.candidates import Candidates, Prior
from inkwise.reading.table import SCAN
from inkwise.reading.text import PageText
from inkwise.reading.words import calibrations, features
from inkwise.search.auto import choose_plan
from inkwise.search.mending import mended

_SHRINKAGE = 2
_CONTEXT = 25  # characters of the transcription to each side of a line's match
_PLAIN_SIGNS = str.maketrans("’‘“”„¬⸗–—", '\'\'"""----')


class Example(NamedTuple):
    features: Array  # by candidate
    is_right: Array
    weight: float


def examples(sample: Sample) -> list[Example]:
    page = prepare(sample.page(), None, Options(lang=sample.lang))
    chosen = choose_plan(page)
    alone, lines = (PageText.read(page.table, chosen.lines, [SCAN, chosen.plan], below) for below in (0, 2))
    whole = with_whole_page(page, lines, read_whole(page, mended(page, chosen.plan, lines)), 2)
    texts = (whole, 1), (lines, 0.4), (alone, 0.4)
    return [one for text, weight in texts for one in labelled(text.candidates, sample.truth, weight)]


def labelled(stretches: Sequence[Candidates], truth: str, weight: float) -> Iterator[Example]:
    """The right candidates are the fullest whose words stand where their line does in the transcription."""
    words, exact, near = " ".join(tokens(modernized(truth))), f" {_plain(modernized(truth))} ", {}
    for stretch in stretches:
        if stretch.line not in near:
            read = (" ".join(tokens(reordered(source.reading.text))) for source in stretch.sources)
            matches = filter(None, (partial_ratio_alignment(text, words) for text in read))
            places = (words[max(0, one.dest_start - _CONTEXT) : one.dest_end + _CONTEXT] for one in matches)
            near[stretch.line] = {word for place in places for word in place.split()}
        texts = [reordered(text) for text in stretch.texts]
        sizes = np.array(
            [sum(map(len, own)) if near[stretch.line] >= set(own) else -1 for own in map(tokens, texts)]
        )
        is_right = (sizes == sizes.max()) & ((sizes > 0) | (not any(map(tokens, texts))))
        is_exact = is_right & np.array([f" {_plain(text)} " in exact for text in texts])
        # A long page weighs more than a short one, but not in proportion.
        share = weight / len(stretches) ** 0.7
        yield Example(features(stretch, calibrations()), is_exact if is_exact.any() else is_right, share)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN_SIGNS).split())


def fit(found: Sequence[Example]) -> list[float]:
    rows, is_right = (
        np.vstack([one.features for one in found]),
        np.concatenate([one.is_right for one in found]),
    )
    counts, shares = np.array([len(one.features) for one in found]), np.array([one.weight for one in found])
    starts, shares = counts.cumsum() - counts, shares / shares.mean()
    none_is_right = np.add.reduceat(is_right, starts) == 0

    def loss(weights: Array) -> tuple[float, Array]:
        odds = np.exp((rows @ weights).clip(-40, 40))
        total, right = (
            np.add.reduceat(odds, starts) + 1,
            np.add.reduceat(odds * is_right, starts) + none_is_right,
        )
        slopes = odds * (np.repeat(shares / total, counts) - is_right * np.repeat(shares / right, counts))
        value = shares @ np.log(total / right) + _SHRINKAGE * weights @ weights
        return value, rows.T @ slopes + 2 * _SHRINKAGE * weights

    best = minimize(loss, np.zeros(rows.shape[1]), jac=True, method="L-BFGS-B")
    return [round(float(value), 2) for value in best.x]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    real = [one for one in chosen_samples(parser.parse_args()) if one.is_trained_on]
    with tempfile.TemporaryDirectory() as folder:
        draw_corpus(Path(folder))
        pages = on_every_core(examples, [*real, *load_corpus(Path(folder))])
    weights = iter(fit([one for page in pages for one in page]))
    print(Prior(*(next(weights) for _ in Prior._fields)))
    for name in calibrations():
        print(name, Calibration(*(next(weights) for _ in Calibration._fields)))


if __name__ == "__main__":
    main()
