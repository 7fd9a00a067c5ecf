import pytest

from inkwise.model.scripts import is_hangul, is_unspaced
from inkwise.ocr.language_tags import language_of, language_tag, script_of


@pytest.mark.parametrize(
    ("code", "language", "tag", "script"),
    [
        ("eng", "en", "en", ""),
        ("lat", "la", "la", ""),
        ("lao", "lo", "lo", "Laoo"),
        ("nor", "nb", "nb", ""),
        ("frk", "de", "de", "black letter"),
        ("dan_frak", "da", "da", "black letter"),
        ("srp", "sr", "sr", "Cyrl"),
        ("srp_latn", "sr", "sr-Latn", ""),
        ("grc", "grc", "grc-Grek", "Grek"),
        ("chi_tra_vert", "zh", "zh-Hant", "Hant"),
        ("script/Fraktur", "de", None, ""),
        ("deu_1800", "de", None, ""),
        ("my_model", "my", None, ""),
        ("osd", "osd", None, ""),
    ],
)
def test_a_models_language_and_script(code, language, tag, script):
    assert (language_of(code), language_tag(code), script_of(code)) == (language, tag, script)


def test_scripts_without_spaces():
    assert all(map(is_unspaced, "漢かカー。，ไ๓ລမក𠀀"))
    assert not any(map(is_unspaced, "aé·\u0323\u3000я한ﾡ"))
    assert [is_hangul(char) for char in "한ㄱ漢"] == [True, True, False]
