"""A few lines that the models of several languages read, and how well each does."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from inkwise.analysis.text_regions import first_lines, spread_sample
from inkwise.geometry.affine import turned
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading, Word
from inkwise.model.scripts import advance, is_unspaced
from inkwise.ocr.language_tags import script_of
from inkwise.ocr.lexicon import Lexicon, bare
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.scoring.accuracy import legibility
from inkwise.search.candidates import for_a_glance
from inkwise.search.context import Setup
from inkwise.search.view import PageView

ROMAN = ("", "black letter")  # a model for either reads the other well enough to be chosen for the script
_LAST_ROMAN = "\u024f"


@dataclass(frozen=True)
class LanguageTuning:
    short: int = 60  # letters that each script's model reads
    long: int = 260  # and each finalist
    right_script: float = 0.65  # the legibility at which no other script is tried
    may_be_wrong_script: float = 0.35  # the same, for a language that was given
    readable: float = 0.25  # the least legibility, under which the page is turned
    finalists: int = 3  # with a dictionary; as many again may have none
    may_lag: float = 0.12  # the share of the letters in words, behind the best dictionary's
    black_letter: float = 0.95  # of its merit: it reads roman type well, while no other model reads it
    suspect_ratio: float = 0.7  # a page with more of its letters in words is in its given language
    plainly_better: float = 1.15  # the likely language's merit, over that of the given one
    plainly_good: float = 0.45  # and its least merit


TUNING = LanguageTuning()


@dataclass
class LanguageSample:
    crops: list[tuple[Array, bool]]  # each line, and whether it is in the short sample
    options: Options
    setup: Setup
    _sessions: dict[str, OcrSession] = field(default_factory=dict)

    def read(self, lang: str, is_short: bool) -> list[Reading]:
        if lang not in self._sessions:
            self._sessions[lang] = self.setup.session(self.options.model_copy(update={"lang": lang}))
        session = self._sessions[lang]
        readings = [session.line(crop) for crop, in_short in self.crops if in_short or not is_short]
        vars(session).pop("engine", None)  # so that not every model stays in memory
        return readings

    def legibility(self, lang: str) -> float:
        """The models of other scripts read roman type too, which speaks nothing for them."""
        readings = self.read(lang, is_short=True)
        letters = [char for reading in readings for char in reading.text if char.isalpha()]
        is_roman = any(script_of(code) in ROMAN for code in lang.replace("_vert", "").split("+"))
        return legibility(readings) * (
            1 if is_roman else fmean([char > _LAST_ROMAN for char in letters] or [0])
        )

    def words(self, lang: str) -> list[Word]:
        return [word for reading in self.read(lang, is_short=False) for word in reading.words]

    def merits(self, langs: Iterable[str]) -> dict[str, float]:
        """The confidence of each letter, halved outside words, over the most letters that any model found."""
        read = {lang: self.words(lang) for lang in langs}
        most = max(1, *(sum(map(_size, words)) for words in read.values()))
        priors = {lang: TUNING.black_letter if script_of(lang) == ROMAN[1] else 1 for lang in read}
        return {lang: priors[lang] * _worth(words, Lexicon(lang)) / most for lang, words in read.items()}


def sample_lines(view: PageView, scale: float, turn: int) -> list[tuple[Array, bool]]:
    region = view.layout.body or next(iter(view.layout.panels), None)
    if region is None:
        return []
    lines = first_lines(spread_sample(region), TUNING.long)
    crops = view.canvas.parts(for_a_glance(region, scale), [line.box for line in lines])
    short = len(first_lines(lines, TUNING.short))
    return [
        (line.levelled(turned(crop, turn)), n < short)
        for n, (line, crop) in enumerate(zip(lines, crops, strict=True))
    ]


def _size(word: Word) -> int:
    return advance(text) if any(map(str.isalpha, text := bare(word.text))) else 0


def share_known(words: list[Word], lexicon: Lexicon) -> float:
    return sum(_size(word) for word in words if lexicon.knows(word.text)) / max(1, sum(map(_size, words)))


def _worth(words: list[Word], lexicon: Lexicon) -> float:
    def known(word: Word) -> float:
        return lexicon.knows(word.text) if lexicon.tags and not is_unspaced(word.text) else word.confidence**4

    return sum(_size(word) * word.confidence * (1 + known(word)) / 2 for word in words)
