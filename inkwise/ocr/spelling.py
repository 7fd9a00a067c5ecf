"""The system's spelling dictionaries, through Enchant."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

from inkwise.model.errors import DependencyError

# Tesseract's codes to ISO 639-1, where that is not simply the first two letters.
_TWO_LETTERS = dict(
    pair.split(":")
    for pair in """ben:bn bos:bs bul:bg ces:cs chi:zh est:et frk:de Fraktur:de gla:gd gle:ga hrv:hr ind:id
    jpn:ja kan:kn kaz:kk lav:lv lit:lt mal:ml mar:mr mlt:mt mon:mn nor:nb pol:pl por:pt slk:sk slv:sl spa:es
    swa:sw swe:sv tur:tr epo:eo fao:fo fry:fy khm:km ltz:lb kir:ky pus:ps tat:tt tgk:tg uig:ug""".split()
)
_SAME_START = frozenset(
    """afr amh ara aze bel bod bre cat cym dan deu dzo ell eng eus fas fin fra glg guj heb hin hun hye isl
    ita kat kor lao lat mkd msa mya nep nld oci ori pan ron rus san sin sqi srp tam tel tha ukr urd uzb vie
    yid""".split()
)
_USUAL_COUNTRY = {"en": "US", "sv": "SE", "ca": "ES", "ar": "EG"}
_LOCK = threading.RLock()  # Enchant is not thread-safe


def dictionary_tag(code: str) -> str | None:
    """The installed dictionary for one of Tesseract's languages."""
    stem = code.removeprefix("script/").split("_")[0]
    language = _TWO_LETTERS.get(stem, stem[:2] if stem in _SAME_START else stem)
    with _LOCK:
        tags = [tag for tag in _broker().list_languages() if tag.split("_")[0] == language]
    usual = f"{language}_{_USUAL_COUNTRY.get(language, language.upper())}"
    return min(tags, key=lambda tag: (tag != usual, tag), default=None)


@cache
def spell_checker(tag: str) -> Callable[[str], bool]:
    with _LOCK:
        _broker().set_ordering(tag, "hunspell,nuspell,aspell")
        dictionary = _broker().request_dict(tag)

    def check(word: str) -> bool:
        with _LOCK:
            return bool(dictionary.check(word))

    return check


@cache
def _broker() -> Any:
    try:
        import enchant
    except (ImportError, OSError):
        raise DependencyError("the Enchant library is missing: install libenchant-2-2 (apt)") from None
    return enchant.Broker()
