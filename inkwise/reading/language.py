"""Which of the installed languages a page is in, by reading a few of its lines.

One model for each script finds the script and which way up the page is. The dictionaries pick a few languages
from what it read. Those read a longer sample, and the one whose words are surest and best known wins.
"""

import logging
from collections.abc import Iterable, Sequence
from statistics import fmean

from inkwise.analysis.line_fitting import fitted
from inkwise.analysis.lines import spread_sample
from inkwise.model.scripts import advance, is_unspaced
from inkwise.model.segmentation import PageLine
from inkwise.ocr.direction import reordered
from inkwise.ocr.language_tags import script_of
from inkwise.ocr.lexicon import Lexicon, bare
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.languages import choosable_languages
from inkwise.reading.long_s import with_long_s
from inkwise.reading.orientation import Way, find_way, main_lines
from inkwise.reading.table import LineTable, legibility

_log = logging.getLogger(__name__)
_ROMAN = ("", "black letter")  # a model for either reads the other well enough to be chosen for the script
_LAST_ROMAN = "\u024f"
_SHORT, _LONG = 100, 450  # letters: read by each script's model, and by each likely language
# Legibilities: at which no other script is tried; the same, for a language that was given; and the least.
_RIGHT_SCRIPT, _MAY_BE_RIGHT_SCRIPT, _READABLE = 0.75, 0.55, 0.3
_KNOWS_MORE = 0.1  # of the letters, than the given language
_LIKELIEST = 3
# Shares of a language's merit.
_WITH_NO_DICTIONARY = 0.88  # the word list of a model holds words of every language
_BLACK_LETTER = 0.94  # its model reads roman type well, while no other model reads it
_EXPECTED = 1.08  # for the language of the document's other pages
_PLAINLY_BETTER, _PLAINLY_GOOD = 1.15, 0.45


def find_language(rough: Sequence[PageLine], table: LineTable, expected: str | None = None) -> str | None:
    """Return the page's language, or None if no model reads it. `expected` is that of the other pages."""
    installed, sample = choosable_languages(), _Sample(rough, table)
    if not installed[1:]:
        return next(iter(installed), None)
    reader, way = sample.reader_among(_one_for_each_script([*filter(None, [expected]), *installed]))
    if reader is None:
        return None
    merits = sample.merits([*sample.likeliest(reader, way, installed), *filter(None, [expected])], way)
    _log.debug("the languages' merits are %s", merits)
    return max(merits, key=lambda lang: merits[lang] * (_EXPECTED if lang == expected else 1))


def likelier_language(rough: Sequence[PageLine], table: LineTable) -> str | None:
    """An installed language that plainly reads the page better than the one that was given."""
    given, installed, sample = table.session.options.lang, choosable_languages(), _Sample(rough, table)
    if not set(installed) - {given}:
        return None
    reader, way = sample.reader_among(_one_for_each_script([given, *installed]), _MAY_BE_RIGHT_SCRIPT)
    if reader is None:
        return None
    rivals = sample.likeliest(reader, way, installed, to_beat=given if reader == given else None)
    if not (rivals := [lang for lang in rivals if lang not in given.split("+")]):
        return None
    merits = sample.merits([given, *rivals], way, _LONG // 2)
    _log.debug("the languages' merits are %s", merits)
    best = max(merits, key=merits.__getitem__)
    return best if merits[best] >= max(_PLAINLY_GOOD, _PLAINLY_BETTER * merits[given]) else None


class _Sample:
    """A few of a page's lines, which the models of several languages read."""

    def __init__(self, rough: Sequence[PageLine], table: LineTable) -> None:
        self._rough, self._table = rough, table
        self._tables = {table.session.options.lang: table}
        self._lines: dict[tuple[Way, int], list[PageLine]] = {}

    def reader_among(self, langs: Sequence[str], enough: float = _RIGHT_SCRIPT) -> tuple[str | None, Way]:
        """Return the model for the page's script, or None, and the orientation in which its lines read."""
        found: dict[tuple[str, Way], float] = {}
        for lang in langs:
            way, _ = find_way(self._rough, self._in(lang))
            readings = self._read(lang, way, _SHORT)
            letters = [sign for reading in readings for sign in reading.text if sign.isalpha()]
            # The models of other scripts read roman type too, which is no evidence for their script.
            own = 1 if _script(lang) in _ROMAN else fmean([sign > _LAST_ROMAN for sign in letters] or [0])
            found[lang, way] = own * legibility(readings)
            if found[lang, way] >= enough:
                break
        lang, way = max(found, key=found.__getitem__)
        return lang if found[lang, way] >= _READABLE else None, way

    def likeliest(
        self, reader: str, way: Way, installed: Sequence[str], to_beat: str | None = None
    ) -> list[str]:
        """The languages of the reader's script that know most of what it read, and one for black letter."""
        scripts = _ROMAN if _script(reader) in _ROMAN else (_script(reader),)
        alike = [lang for lang in installed if _script(lang) in scripts]
        words = _words(self._read(reader, way, _LONG // 2 if to_beat else _LONG))
        shares = {lang: _known_share(words, self._lexicon(lang)) for lang in alike}
        least = _known_share(words, self._lexicon(to_beat)) + _KNOWS_MORE if to_beat else 0
        ranked = sorted(
            (lang for lang in alike if shares[lang] >= least or _script(lang) != _script(reader)),
            key=lambda lang: -shares[lang],
        )
        black_letter = [lang for lang in ranked if _script(lang) == _ROMAN[1]]
        others = [lang for lang in ranked if lang not in black_letter]
        return [*others[:_LIKELIEST], *black_letter[:1]] or [reader]

    def merits(self, langs: Iterable[str], way: Way, letters: int = _LONG) -> dict[str, float]:
        """Score each language by the share of the letters that are read surely and stand in known words."""
        merits = {}
        for lang in dict.fromkeys(langs):
            readings, lexicon = self._read(lang, way, letters), self._lexicon(lang)
            merits[lang] = legibility(readings) * (1 + 2 * _known_share(_words(readings), lexicon)) / 3
            merits[lang] *= _BLACK_LETTER if _script(lang) == _ROMAN[1] else 1
        return merits

    def _read(self, lang: str, way: Way, letters: int) -> list[LineReading]:
        if (way, letters) not in self._lines:
            lines, grey = spread_sample(main_lines(self._rough)[1], letters), self._table.canvas.scan.grey()
            self._lines[way, letters] = [fitted(way.taken_by(line), grey) for line in lines]
        return self._in(lang).read(self._lines[way, letters])

    def _in(self, lang: str) -> LineTable:
        if lang not in self._tables:
            self._tables[lang] = LineTable(self._table.canvas, self._table.session.in_language(lang))
        return self._tables[lang]

    def _lexicon(self, lang: str) -> Lexicon:
        return self._in(lang).session.lexicon


def _script(lang: str) -> str:
    return script_of(lang.split("+")[0].removesuffix("_vert"))


def _one_for_each_script(langs: Sequence[str]) -> list[str]:
    first: dict[str, str] = {}
    for lang in (langs[0], *sorted(langs, key=lambda lang: lang not in ("eng", "rus"))):
        first.setdefault(_script(lang), lang)
    return list(first.values())


def _words(readings: Sequence[LineReading]) -> list[str]:
    """Return the words that can tell languages apart: those with a letter and two characters or more."""
    words = (bare(word) for reading in readings for word in reordered(reading.text).replace("’", " ").split())
    return [word for word in words if len(word) > 1 and any(map(str.isalpha, word))]


def _known_share(words: Sequence[str], lexicon: Lexicon) -> float:
    """Return the share of the letters that are in known words. A script without spaces counts as known."""
    known = (word for word in words if is_unspaced(word) or any(map(lexicon.has, (word, *with_long_s(word)))))
    weight = 1 if lexicon.tags else _WITH_NO_DICTIONARY
    return weight * sum(map(advance, known)) / (sum(map(advance, words)) + 5)
