"""The texts that each stretch of a line may have, and the evidence for each."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import compress, islice, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.model.scripts import advance, is_unspaced
from inkwise.model.segmentation import PageLine
from inkwise.ocr.direction import reordered
from inkwise.ocr.lexicon import HYPHENS, Lexicon, bare
from inkwise.ocr.likelihood import Query, losses
from inkwise.ocr.line_reading import LineReading
from inkwise.reading import long_s
from inkwise.reading.alignment import Stretch, stretches
from inkwise.reading.confusions import confusions
from inkwise.reading.line_ink import LineInk
from inkwise.reading.spellings import near_spellings
from inkwise.reading.table import SCAN, View

_NEAR_SPELLINGS = 2  # known ones, of each reading
_TOKEN = re.compile(r"[^\s,;:/—–'’]+")


InkOf = Callable[[PageLine], LineInk]


class Source(NamedTuple):
    """One reading of a line, with the name of the engine that made it."""

    engine: str
    reading: LineReading
    view: View | None = SCAN  # None for a part of a whole page's reading


class Prior(NamedTuple):
    """The features of a candidate text that are weighed beside the engines' likelihoods. Most are counts."""

    any_text: float = 1
    known_share: float = 0  # of the page's words
    empty: float = 0
    never_read: float = 0
    further_words: float = 0
    letters: float = 0  # as a logarithm
    known_letters: float = 0  # likewise, of the words that a dictionary has
    unknown: float = 0
    unknown_where_most_are_known: float = 0
    unlisted: float = 0  # in the word lists of Tesseract's models
    unlisted_with_no_dictionary: float = 0
    unknown_names: float = 0
    unknown_fragments: float = 0  # at a line's ends
    figures: float = 0
    jumbles: float = 0  # of letters and digits, or of cases
    single_letters: float = 0
    signs_alone: float = 0
    signs: float = 0
    unrepeated: float = 0  # unknown words that stand nowhere else on the page
    clarity: float = 0  # how near to certain the engines are, as a logarithm
    clarity_if_unknown: float = 0
    unknown_on_clear_lines: float = 0
    ideographs: float = 0
    known_names: float = 0
    unwritable_signs: float = 0  # that some engine can't write
    unwritable_letters: float = 0
    unwritable_in_names: float = 0
    unwritable_in_old_print: float = 0
    kept_fs: float = 0  # on a page with the long s
    misplaced_fs: float = 0
    long_ss: float = 0
    misplaced_long_ss: float = 0
    crossbars: float = 0  # the ink where an f has its crossbar, summed over its long s's
    doubts: float = 0  # the engines' doubt that those are f's, as a logarithm


class Candidates(NamedTuple):
    line: PageLine
    stretch: Stretch
    sources: Sequence[Source]
    texts: list[str]  # in the order of the frames
    priors: Array  # by text and field of `Prior`
    losses: Array  # by text and source


def candidates(
    table: Mapping[PageLine, Sequence[Source]], lexicon: Lexicon, ink_of: InkOf
) -> list[Candidates]:
    table = _with_confusions(table, lexicon)
    located = [
        (line, stretch)
        for line, sources in table.items()
        if any(source.reading.text for source in sources)
        for stretch in stretches([source.reading for source in sources])
    ]
    page = _Page([stretch for _, stretch in located], lexicon, ink_of)
    texts = [page.texts_for(stretch, table[line]) for line, stretch in located]
    queries = [
        Query(source.reading, text, piece.frames)
        for (line, stretch), own in zip(located, texts, strict=True)
        for text in own
        for source, piece in zip(table[line], stretch.pieces, strict=True)
    ]
    found, start, all_losses = [], 0, losses(queries)
    for (line, stretch), own in zip(located, texts, strict=True):
        end = start + len(own) * len(table[line])
        own_losses = all_losses[start:end].reshape(len(own), -1)
        priors = page.priors(own, line, stretch, table[line], own_losses)
        found.append(Candidates(line, stretch, table[line], own, priors, own_losses))
        start = end
    return found


def _with_confusions(
    table: Mapping[PageLine, Sequence[Source]], lexicon: Lexicon
) -> dict[PageLine, list[Source]]:
    words: dict[str, list[str]] = {}
    for sources in table.values():
        for engine, reading in {source.engine: source.reading for source in sources}.items():
            words.setdefault(engine, []).extend(_words_of(reading.text))
    found = {engine: confusions(read, lexicon) for engine, read in words.items()}

    def adjusted(source: Source) -> Source:
        return source._replace(reading=source.reading.with_confusions(found[source.engine]))

    return {line: list(map(adjusted, sources)) for line, sources in table.items()}


class _Page:
    """Proposes texts for a stretch and computes their features, using statistics of the whole page."""

    def __init__(self, on_page: Sequence[Stretch], lexicon: Lexicon, ink_of: InkOf) -> None:
        self._lexicon, self._words, self._ink_of = lexicon, cache(_words_of), lru_cache(1)(ink_of)
        read = [word for stretch in on_page for piece in stretch.pieces for word in self._words(piece.text)]
        self._has_long_s = long_s.has_long_s(read, lexicon)
        own = (
            {word.casefold() for piece in stretch.pieces for word in self._words(piece.text)}
            for stretch in on_page
        )
        self._places = Counter(word for words in own for word in words)
        longer = [word for word in read if advance(word) > 3 and word.isalpha()]
        self._known_share = (sum(map(lexicon.has, longer)) + 4) / (len(longer) + 5)

    def texts_for(self, stretch: Stretch, sources: Sequence[Source]) -> list[str]:
        texts = dict.fromkeys(piece.text for piece in stretch.pieces)
        for source, piece in zip(sources, stretch.pieces, strict=True):
            if piece.letters and not self._is_known(piece.text):
                near = filter(self._is_known, near_spellings(source.reading, piece))
                texts |= dict.fromkeys(islice(near, _NEAR_SPELLINGS))
        others = (other for text in texts for other in long_s.with_long_s(text)) if self._has_long_s else ()
        return list(texts | dict.fromkeys(others))

    def priors(
        self, texts: Sequence[str], line: PageLine, stretch: Stretch, sources: Sequence[Source], losses: Array
    ) -> Array:
        reads_long_s = any(source.reading.alphabet.has_long_s for source in sources)
        on_lines = [source.view is not None for source in sources]
        clarities = -np.log(0.01 + losses[:, on_lines].mean(axis=1).clip(max=1)) / 2
        priors = [
            self._prior(*pair, stretch, sources) for pair in zip(texts, clarities.tolist(), strict=True)
        ]
        if self._has_long_s and not reads_long_s and any("ſ" in text for text in texts):
            priors = [
                self._with_f_features(*pair, line, stretch, sources)
                for pair in zip(priors, texts, strict=True)
            ]
        return np.array(priors)

    def _with_f_features(
        self, prior: Prior, text: str, line: PageLine, stretch: Stretch, sources: Sequence[Source]
    ) -> Prior:
        """Add the features for the position and shape of each f, on a page with the long s."""
        are_long = np.array([letter == "ſ" for letter in text if letter in "fſ"])
        crossbars, doubts = [0.0], []
        for source, piece in zip(sources, stretch.pieces, strict=True):
            letters = [letter for letter in piece.letters if letter.text == "f"]
            if len(letters) == len(are_long) and are_long.any() and source.view is not None:
                own = list(compress(letters, are_long))
                places = (float(source.reading.places[one.first : one.last + 1].mean()) for one in own)
                crossbars = [long_s.crossbar(self._ink_of(line), place) - 0.4 for place in places]
                doubts.append(sum(math.log(1.0001 - min(1, one.confidence)) / 3 + 2 for one in own))
        kept, misplaced, misplaced_long = long_s.places(text)
        return prior._replace(
            kept_fs=kept,
            misplaced_fs=misplaced * bool(prior.unknown or not self._lexicon.tags),
            long_ss=int(are_long.sum()),
            misplaced_long_ss=misplaced_long,
            crossbars=sum(crossbars),
            doubts=fmean(doubts or [0]),
        )

    def _prior(self, text: str, clarity: float, stretch: Stretch, sources: Sequence[Source]) -> Prior:
        lexicon, words = self._lexicon, self._words(text)
        spelt = [word for word in words if not any(map(str.isdigit, word)) and not is_unspaced(word)]
        unknown = [word for word in spelt if not lexicon.has(word)]
        unlisted = sum(not lexicon.lists(word) for word in spelt if word[1:])
        is_at_an_end = not stretch.pieces[0].frames.start or text[-1:] in HYPHENS
        as_read = [piece.text.replace("ſ", "f") == text.replace("ſ", "f") for piece in stretch.pieces]
        signs = [sign for sign in text if not all(one.reading.alphabet.writes(sign) for one in sources)]
        letters = sum(sign.isalpha() and sign != "ſ" and not is_unspaced(sign) for sign in signs)
        has_name = any(word[0].isupper() and word[1:].islower() for word in words)
        return Prior(
            known_share=self._known_share,
            empty=not text,
            never_read=not any(as_read),
            further_words=min(2, text.count(" ")),  # more is a word whose letters are spaced out
            letters=math.log1p(sum(map(len, words))),
            known_letters=math.log1p(sum(len(word) for word in spelt if word not in unknown)),
            unknown=len(unknown),
            unknown_where_most_are_known=len(unknown) * self._known_share,
            unlisted=unlisted * self._known_share,
            unlisted_with_no_dictionary=0 if lexicon.tags else unlisted,
            unknown_names=sum(word[0].isupper() for word in unknown),
            unknown_fragments=bool(unknown) and is_at_an_end,
            figures=sum(not any(map(str.isalpha, word)) for word in words),
            jumbles=sum(map(_is_a_jumble, words)),
            single_letters=sum(len(word) == 1 for word in spelt),
            signs_alone=bool(text) and not words,
            signs=min(4, sum(not character.isalnum() for character in text.replace(" ", ""))),
            unrepeated=self._known_share * sum(self._places[word.casefold()] <= 1 for word in unknown),
            clarity=clarity,
            clarity_if_unknown=clarity * bool(unknown),
            unknown_on_clear_lines=len(unknown) * min(source.reading.confidence for source in sources) ** 4,
            ideographs=is_unspaced(text),
            known_names=sum(word[0].isupper() for word in spelt if word not in unknown),
            unwritable_signs=sum(not sign.isalpha() for sign in signs),
            unwritable_letters=letters,
            unwritable_in_names=bool(letters) and has_name,
            unwritable_in_old_print=letters * self._has_long_s,
        )

    def _is_known(self, text: str) -> bool:
        """Whether all its words are known. Numbers count as known, so no word is proposed in their place."""
        return all(map(self._may_be_a_word, self._words(text)))

    def _may_be_a_word(self, word: str) -> bool:
        spellings = (word, *(long_s.with_long_s(word) if self._has_long_s else ()))
        return not any(map(str.isalpha, word)) or is_unspaced(word) or any(map(self._lexicon.has, spellings))


def _words_of(text: str) -> list[str]:
    """Return a text's words in logical order, without the punctuation around them. The long s stays."""
    tokens = _TOKEN.findall(reordered(text).replace("ſ", "\ua7d7"))  # a letter that `bare` leaves alone
    return [word.replace("\ua7d7", "ſ") for token in tokens if (word := bare(token))]


def _is_a_jumble(word: str) -> bool:
    has_both = any(map(str.isalpha, word)) and any(map(str.isdigit, word))
    return has_both or any(one.islower() and other.isupper() for one, other in pairwise(word))
