"""Looks up words in the spelling dictionaries, the users' word lists and Tesseract's word lists."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache
from itertools import chain

import regex

from inkwise.model.scripts import characters, is_hangul, is_unspaced
from inkwise.ocr.spelling import dictionary_tags, spell_checker
from inkwise.ocr.tesseract.languages import model_file
from inkwise.ocr.tesseract.word_graph import WordGraph, word_graph
from inkwise.ocr.word_lists import site_words

HYPHENS = "-\u2010\u2011\u00ad\u2e17¬="
_ONE_LETTER_WORDS = frozenset("aàáeéèiíouyåöøwzвиксоуяηο")  # Hunspell passes any single letter
_ALPHABET = "abcdefghijklmnopqrstuvwxyzàáâäçèéêëíîïñóôöùúûüß"
_LOOK_ALIKES = [pair.split(">") for pair in "c>e e>c f>s l>i i>l t>l 1>l 0>o n>u u>n b>h h>b rn>m".split()]
_UNSPACED_LANGUAGES = {"THAI": "th", "LAO": "lo", "KHMER": "km", "MYANMAR": "my"}
_LETTERS_PER_ERROR = 4
_LONGEST_WORD = 60
_JOINERS = "\u200c\u200d"  # part of the spelling in Persian and in the scripts of India
_NO_JOINERS = str.maketrans("", "", _JOINERS)
_SPELT_OUT = str.maketrans({"æ": "ae", "œ": "oe"})
# Old letters that no word list has, keyed by the letter that OCR reads in their place.
_OLD_LETTERS = dict.fromkeys("axz", "æ") | dict.fromkeys("ьбы", "ъ")
_TOKEN = regex.compile(r"[\p{L}\p{N}\p{M}]+")
_OF_A_WORD = ("Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Nd")


@lru_cache(maxsize=20_000)
def bare(token: str) -> str:
    """Strip the punctuation around a token, and spell out its ligatures and long s."""
    token = unicodedata.normalize("NFKC", token).replace("’", "'")
    kept = [index for index, letter in enumerate(token) if unicodedata.category(letter)[0] in "LNM"]
    return token[kept[0] : kept[-1] + 1] if kept else ""


@lru_cache(maxsize=20_000)
def tokens(text: str) -> tuple[str, ...]:
    """Split text into case-folded runs of letters and digits, or characters in a script without spaces."""
    runs = _TOKEN.findall(unicodedata.normalize("NFKC", text).casefold())
    return tuple(token for run in runs for token in (characters(run) if is_unspaced(run) else [run]))


class Lexicon:
    """The languages' dictionaries and the users' word lists, as one."""

    def __init__(self, lang: str, words: Iterable[str] = (), edit_distance: int = 0) -> None:
        self._codes = lang.split("+")
        tags = [dictionary_tags(code) for code in self._codes]
        self.tags = tuple(dict.fromkeys(chain.from_iterable(tags)))
        self.covers_every_language = all(tags)
        self._listed = _folded(frozenset(words)), _folded(site_words())
        self._edit_distance = edit_distance
        self._known: dict[str, bool] = {}
        self._in_lists: dict[str, bool] = {}
        self.corrections = cache(self._corrections)

    def knows(self, token: str) -> bool:
        if token not in self._known:
            word = bare(token)
            is_known = any(self._is_spelt(form) or self._is_compound(form) for form in _spellings(token))
            self._known[token] = is_known or self._is_near(word)
        return self._known[token]

    def has(self, token: str) -> bool:
        """Like `knows`, but a language with no dictionary falls back on its Tesseract model's word list."""
        return self.knows(token) or (not self.covers_every_language and self.lists(token))

    def lists(self, token: str) -> bool:
        """Whether the word list of one of the languages' Tesseract models has it. Those hold errors too."""
        if token not in self._in_lists:
            word = _modern(bare(token))[:_LONGEST_WORD]
            forms = dict.fromkeys((word, word.lower(), word.capitalize())) if word[1:] else ()
            self._in_lists[token] = any(form in graph for graph in self._graphs for form in forms)
        return self._in_lists[token]

    def _corrections(self, word: str) -> set[tuple[str, str]]:
        """Return each pair of a letter and a replacement for it that turns `word` into a known word."""
        stem = word.removesuffix("ъ")
        return {
            (stem[index], letter)
            for graph in self._graphs
            for index, letter in graph.corrections(stem)
            if letter.islower()
            and letter != stem[index]
            and self.has(stem[:index] + letter + stem[index + 1 :])
        } | {
            (read, old)
            for index, read in enumerate(word)
            for old in _OLD_LETTERS.get(read, "")
            if self.has(word[:index] + old + word[index + 1 :])
        }

    @cached_property
    def _graphs(self) -> list[WordGraph]:
        return [graph for code in self._codes if (graph := word_graph(model_file(code)))]

    def covers(self, text: str) -> bool:
        """Whether a dictionary here has the words of this unspaced script."""
        script = unicodedata.name(text[0], "?").split()[0]
        return any(tag.split("_")[0] == _UNSPACED_LANGUAGES.get(script) for tag in self.tags)

    def _is_spelt(self, word: str) -> bool:
        if any(word.casefold() in listed for listed in self._listed):
            return True
        is_printable = word.translate(_NO_JOINERS).isprintable()
        if not 0 < len(word) <= _LONGEST_WORD or not is_printable or any(map(str.isdigit, word)):
            return False
        if len(word) == 1 and not is_hangul(word):
            return bool(self.tags) and word.lower() in _ONE_LETTER_WORDS
        forms = dict.fromkeys((word, word.lower(), word.capitalize()))
        return any(spell_checker(tag)(form) for tag in self.tags for form in forms)

    def _is_compound(self, word: str) -> bool:
        parts = re.split(f"[{HYPHENS}—–/]+", word)
        return len(parts) > 1 and all(map(self._is_spelt, parts))

    def _is_near(self, word: str) -> bool:
        """Whether one edit makes it a word. A second edit must swap look-alikes, or this takes seconds."""
        errors = min(self._edit_distance, (len(word) - 1) // _LETTERS_PER_ERROR)
        if errors < 1 or not word.isalnum() or word.isdigit() or len(word) > _LONGEST_WORD:
            return False
        word = word.lower()
        starts = [word, *(_look_alikes(word) if errors > 1 else ())]
        return any(self._is_spelt(near) for start in starts for near in _one_edit_from(start))


def _modern(word: str) -> str:
    """Spell out the ligatures of old Latin, and drop the hard sign that ended Russian words until 1918."""
    return word if word.isascii() else word.translate(_SPELT_OUT).removesuffix("ъ")


def _spellings(token: str) -> list[str]:
    """Return the forms to look up. A dictionary may hold joiners, or what NFKC splits (Thai's "am")."""
    token = unicodedata.normalize("NFC", token).replace("’", "'")
    kept = [
        at for at, char in enumerate(token) if unicodedata.category(char) in _OF_A_WORD or char in _JOINERS
    ]
    forms = (bare(token), _modern(bare(token)), token[kept[0] : kept[-1] + 1] if kept else "")
    return list(dict.fromkeys((*forms, *(form.translate(_NO_JOINERS) for form in forms))))


@lru_cache(maxsize=4)
def _folded(words: frozenset[str]) -> frozenset[str]:
    return frozenset(bare(word).translate(_NO_JOINERS).casefold() for word in words) - {""}


def _look_alikes(word: str) -> Iterator[str]:
    for wrong, right in _LOOK_ALIKES:
        for match in re.finditer(wrong, word):
            yield word[: match.start()] + right + word[match.end() :]


def _one_edit_from(word: str) -> Iterator[str]:
    alphabet = sorted(set(_ALPHABET + word))
    for index in range(len(word) + 1):
        head, tail = word[:index], word[index:]
        yield head + tail[1:]
        for letter in alphabet:
            yield head + letter + tail[1:]
            yield head + letter + tail
