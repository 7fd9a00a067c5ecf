"""The system's spelling dictionaries, through Enchant."""

import os
import re
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from inkwise.model.errors import DependencyError
from inkwise.ocr.language_tags import language_of

_USUAL_COUNTRY = {"en": "US", "sv": "SE", "ca": "ES", "ar": "EG", "sr": "RS", "ko": "KR"}
# A common word for each model of a language with two scripts: a dictionary's name seldom tells its script.
_IN_ITS_SCRIPT = dict(
    pair.split(":")
    for pair in "srp:није srp_latn:nije uzb:bilan uzb_cyrl:билан aze:üçün aze_cyrl:үчүн".split()
)
_LOCK = threading.RLock()  # Enchant is not thread-safe


def dictionary_tag(code: str) -> str | None:
    return next(iter(dictionary_tags(code)), None)


def dictionary_tags(code: str) -> list[str]:
    """The installed dictionaries for one of Tesseract's languages, in its script. The usual one is first."""
    language = language_of(code)
    with _LOCK:
        tags = [tag for tag in _broker().list_languages() if re.split("[_-]", tag)[0] == language]
    usual = f"{language}_{_USUAL_COUNTRY.get(language, language.upper())}"
    distinct: dict[object, str] = {}
    for tag in sorted(tags, key=lambda tag: (tag != usual, tag)):
        distinct.setdefault(_file_of(tag) or tag, tag)
    word = _IN_ITS_SCRIPT.get(code)
    return [tag for tag in distinct.values() if word is None or spell_checker(tag)(word)]


def _file_of(tag: str) -> Path | None:
    """Return a dictionary's real file. Most variants link to one file, which need be loaded only once."""
    own = Path(os.environ.get("ENCHANT_CONFIG_DIR") or os.path.expanduser("~/.config/enchant"))  # noqa: PTH111
    files = (folder / "hunspell" / f"{tag}.dic" for folder in (own, Path("/usr/share")))
    return next((file.resolve() for file in files if file.exists()), None)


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
