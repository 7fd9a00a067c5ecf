"""Where PP-OCR measurably reads: the Latin alphabet, in roman type and in black letter.

It has no Cyrillic, Arabic or Hebrew, no accented Greek and no Vietnamese.
"""

_LANGUAGES = frozenset(
    """afr aze bos bre cat ceb ces cos cym dan deu eng enm epo est eus fao fil fin fra frm fry gla gle glg hat
    hrv hun ind isl ita ita_old jav kmr lat lav lit ltz mlt mri msa nld nor oci pol por que ron slk slv spa
    spa_old sqi srp_latn sun swa swe ton tur uzb script/Latin
    deu_latf frk Fraktur script/Fraktur""".split()
)


def reads(lang: str) -> bool:
    """`lang` is Tesseract's codes, joined by +."""
    return set(lang.split("+")) <= _LANGUAGES
