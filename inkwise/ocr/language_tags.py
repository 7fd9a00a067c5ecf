"""Tesseract's language codes as the tags that dictionaries and markup use."""

import re
from functools import cache

from langcodes import Language

AUTO = "auto"  # as a `lang`: choose among the installed languages

# Where a model's name, read as ISO 639, says something else than what the model reads.
_TAGS = {"frk": "de-Latf", "nor": "nb", "grc": "grc-Grek", "kat_old": "ka-Geok"}
_SCRIPTS = {"sim": "Hans", "tra": "Hant", "latn": "Latn", "cyrl": "Cyrl", "latf": "Latf", "frak": "Latf"}


@cache
def _language(code: str) -> Language | None:
    if not re.fullmatch("[a-z]{3}(_[a-z]+)*", code):
        return None
    stem, *suffixes = code.split("_")
    scripts = [_SCRIPTS[suffix] for suffix in suffixes if suffix in _SCRIPTS]
    language = Language.get(_TAGS.get(code) or "-".join([stem, *scripts[:1]]))
    return language if language.is_valid() else None


def language_of(code: str) -> str:
    """The model's ISO 639 code. A user's own model, such as `deu_1800`, goes by its first part."""
    stem = code.removeprefix("script/").split("_")[0]
    language = _language("frk" if stem == "Fraktur" else stem)
    return (language and language.language) or stem


def language_tag(code: str) -> str | None:
    """The model's BCP 47 tag. None for a model that is not named after a language."""
    if (language := _language(code)) is None:
        return None
    return language.language if language.script == "Latf" else language.to_tag()


def script_of(code: str) -> str:
    """The ISO 15924 code of the model's script, such as `Cyrl`, but empty for roman type.

    `black letter` counts as a script, since a model for roman type can't read it.
    """
    language = _language(code)
    script = (language and language.maximize().script) or "Latn"
    return {"Latn": "", "Latf": "black letter"}.get(script, script)
