"""Options and settings as people type them."""

import pytest

from inkwise import OptionError, Options
from inkwise_app.api.form_fields import read_fields
from inkwise_app.api.settings import ServerSettings
from inkwise_app.cli import build_parser, main
from inkwise_app.cli.option_flags import options_from
from inkwise_app.default_options import options_over_defaults


def from_flags(*flags):
    args = build_parser(["binarize"]).parse_args(["binarize", "in", "-o", "out", *flags])
    return options_from(args, reads_here=False)


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("format", "PDF", "pdf"),
        ("format", "tif", "tiff"),
        ("tone", "gray", "grey"),
        ("tone", " Color\r", "colour"),
        ("effort", "Fast ", "fast"),
        ("scale", " 2", 2),
        ("dpi", " 300 ", 300),
        ("text", "TXT, hOCR", ("txt", "hocr")),
        ("lang", "eng,deu", "eng+deu"),
        ("lang", " eng + script/Latin ", "eng+script/Latin"),
        ("lang", "Auto", "auto"),
        ("method", " otsu ", "otsu"),
        ("meta", " title = Minutes, 1998 ", ("title=Minutes, 1998",)),
    ],
)
def test_a_keyword_a_flag_a_field_and_a_variable_are_read_alike(monkeypatch, name, typed, meant):
    read = [Options.parse(**{name: typed}), from_flags(f"--{name}", typed)]
    read.append(read_fields([(name, typed.encode())])[0])
    monkeypatch.setenv(f"INKWISE_{name.upper()}", typed)
    assert [getattr(options, name) for options in (*read, from_flags())] == [meant] * 4


def test_spaces_around_a_setting_do_not_count(monkeypatch):
    typed = {
        "DESKEW": "True ",
        "LANG": " ",
        "PORT": " ",
        "HOST": " ::1\r",
        "DATA": "jobs ",
        "API_KEYS": "a:b ",
    }
    for name, text in typed.items():
        monkeypatch.setenv(f"INKWISE_{name}", text)
    settings = ServerSettings.load()
    assert (settings.port, settings.host, str(settings.data)) == (8000, "::1", "jobs")
    assert options_over_defaults({}) == Options(deskew=True)


def test_meta_adds_to_the_sites_key_by_key(monkeypatch):
    monkeypatch.setenv("INKWISE_META", "publisher=County Archive\nAuthor=unknown\ntitle=untitled")
    expected = [("publisher", "County Archive"), ("title", "Minutes"), ("author", "Ann"), ("author", "Bob")]
    given = ["Title = Minutes", "author=Ann", "author=Bob"]
    assert from_flags(*(f"--meta={entry}" for entry in given)).metadata == expected
    assert read_fields([("meta", entry.encode()) for entry in given])[0].metadata == expected


@pytest.mark.parametrize("name", ["MAX_PAGES", "MAX_UPLOAD_MB", "KEEP_DAYS", "PAGE_SECONDS", "WORKERS"])
@pytest.mark.parametrize("typed", ["1.000", "1,000"])
def test_a_number_that_can_be_read_in_two_ways_is_refused(monkeypatch, name, typed):
    monkeypatch.setenv(f"INKWISE_{name}", typed)
    with pytest.raises(OptionError, match=f"^INKWISE_{name}: {typed} can be read in two ways: write 1000"):
        ServerSettings.load()


def test_the_command_refuses_it_too_and_plain_fractions_pass(monkeypatch, capsys):
    monkeypatch.setenv("INKWISE_KEEP_DAYS", "0.125")
    monkeypatch.setenv("INKWISE_PAGE_SECONDS", "1.1250")
    assert (ServerSettings.load().keep_days, ServerSettings.load().page_seconds) == (0.125, 1.125)
    monkeypatch.setenv("INKWISE_MAX_PAGES", "5.000")
    assert main(["binarize", "in", "-o", "out"]) == 2
    assert "INKWISE_MAX_PAGES: 5.000 can be read in two ways: write 5000" in capsys.readouterr().err


def test_a_wrong_default_names_its_own_variable(monkeypatch):
    monkeypatch.setenv("INKWISE_TONE", "grey")
    monkeypatch.setenv("INKWISE_LANG", '"deu"')
    with pytest.raises(OptionError, match=r"^check INKWISE_LANG: lang: .*deu.* such as eng\+deu$"):
        options_over_defaults({})
