"""The flags that come from the Options, and the checks that go before any work."""

import argparse
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from inkwise.model.limits import Limits
from inkwise.ocr.tesseract.languages import require_languages
from inkwise.ocr.word_lists import read_word_list
from inkwise.options import Options, usual_spelling
from inkwise_app.default_options import options_over_defaults
from inkwise_workers.processes.time_limit import TimeLimit

DELIVERY_OPTIONS = (
    "format",
    "text",
    "multipage",
    "pdf_image",
    "quality",
    "pdf_pages",
    "coordinates",
    "allow_incomplete",
    "blank",
    "separate",
    "mets",
    "meta",
)
_GROUPS = {  # of --help, in its order. An option that is not named here is listed with the page's image
    "common options": ("lang", "format", "text", "effort"),
    "the page's image": (),
    "documents": (
        "multipage",
        "pdf_image",
        "quality",
        "pdf_pages",
        "coordinates",
        "blank",
        "separate",
        "mets",
        "meta",
        "allow_incomplete",
    ),
    "the search": ("words", "method", "prefer", "search", "ocr", "reader"),
    "the paper's search (--search paper)": ("lines", "grid_w", "grid_k", "edit_distance"),
}
_GROUPED = {name for names in _GROUPS.values() for name in names}
_METAVARS = {
    "lang": "CODES",
    "usual_lang": "CODE",
    "method": "PLAN",
    "prefer": "RECIPE",
    "text": "txt,md,hocr,alto",
    "grid_w": "W,W...",
    "grid_k": "K,K...",
}


def add_option_flags(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    parser.epilog = "Most options have a variable that sets their default, such as INKWISE_LANG."
    for title, names in _GROUPS.items():
        group = parser.add_argument_group(title)
        for name in names or (name for name in Options.model_fields if name not in _GROUPED):
            if name not in without:
                flag = _flag(name, Options.model_fields[name])
                group.add_argument(f"--{name.replace('_', '-')}", default=None, **flag)


def options_from(args: argparse.Namespace, reads_here: bool = True, **implied: Any) -> Options:
    """The run's options. A wrong setting or a missing language is raised now, and not on every page."""
    given = {name: value for name in Options.model_fields if (value := getattr(args, name, None)) is not None}
    if "words" in given:
        given["words"] = sorted({word for path in given["words"] for word in read_word_list(path)})
    options = options_over_defaults(given | implied)
    Limits(), TimeLimit.load()
    if reads_here and (options.method is None or options.needs_text):
        require_languages(options.lang)
    return options


def positive_integer(text: str) -> int:
    if not text.strip().isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _flag(name: str, field: FieldInfo) -> dict[str, Any]:
    meaning = (field.description or "").replace("%", "%%")
    if name == "words":
        return {"action": "append", "type": Path, "metavar": "FILE", "help": f"{meaning} May be repeated."}
    if name == "meta":
        return {"action": "append", "metavar": "KEY=VALUE", "help": f"{meaning} May be repeated."}
    if field.annotation is bool:
        return {"action": argparse.BooleanOptionalAction, "help": meaning}
    if field.default:
        shown = ",".join(map(str, field.default)) if isinstance(field.default, tuple) else field.default
        meaning += f" Default: {shown}."
    if get_origin(field.annotation) is Literal:
        choices = [str(choice) for choice in get_args(field.annotation)]
        return {"choices": choices, "type": usual_spelling, "help": meaning}
    return {"metavar": _METAVARS.get(name, "N"), "help": meaning}
