"""Tesseract's language codes as the tags that dictionaries and markup use."""

import re

AUTO = "auto"  # as a `lang`: choose among the installed languages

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
_NOT_ROMAN = {
    "black letter": "frk deu_latf deu_frak dan_frak slk_frak",
    "Cyrillic": "rus ukr bul srp bel mkd kaz kir mon tat tgk aze_cyrl uzb_cyrl",
    "Greek": "ell grc",
    "Arabic": "ara fas urd pus snd uig",
    "Hebrew": "heb yid",
    "Devanagari": "hin mar nep san",
    "Bengali": "ben asm",
    "Ethiopic": "amh tir",
    "Tibetan": "bod dzo",
} | {
    code: code  # each has a script to itself
    for code in """chi_sim chi_tra jpn kor tha lao khm mya kat kat_old hye guj pan ori tam tel kan mal sin div
    syr chr iku""".split()
}
_SCRIPTS = {"sim": "Hans", "tra": "Hant", "latn": "Latn", "cyrl": "Cyrl"}


def language_of(code: str) -> str:
    """Its two letters, where it has them. The name of a user's own model comes back as it is."""
    stem = code.removeprefix("script/").split("_")[0]
    return _TWO_LETTERS.get(stem, stem[:2] if stem in _SAME_START else stem)


def language_tag(code: str) -> str | None:
    """As in BCP 47. None for a model that is not named after a language."""
    if not re.fullmatch("[a-z]{3}(_[a-z]+)*", code):
        return None
    script = next((_SCRIPTS[part] for part in code.split("_") if part in _SCRIPTS), None)
    return f"{language_of(code)}-{script}" if script else language_of(code)


def script_of(code: str) -> str:
    """Empty for roman type. Black letter counts as a script, since a model for roman type can't read it."""
    return next((script for script, codes in _NOT_ROMAN.items() if code in codes.split()), "")
