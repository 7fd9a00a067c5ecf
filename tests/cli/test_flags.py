"""Users' scripts depend on the flags. After adding one on purpose: `python -m tests.cli.test_flags`."""

import argparse
from pathlib import Path

from inkwise_app.cli import build_parser

PIN = Path(__file__).with_name("flags.txt")
MANUAL = Path(__file__).parents[2] / "docs" / "command-line.md"


def flags():
    (commands,) = (
        action for action in build_parser()._actions if isinstance(action, argparse._SubParsersAction)
    )
    return [
        " ".join(
            [
                name,
                *(action.option_strings or [action.metavar or action.dest]),
                *map(str, action.choices or ()),
            ]
        )
        for name, parser in commands.choices.items()
        for action in parser._actions
        if action.dest != "help"
    ]


def test_the_flags_are_the_pinned_ones():
    assert sorted(flags()) == sorted(PIN.read_text().splitlines())


def test_help_puts_the_common_options_first(inkwise):
    shown = inkwise("binarize --help").out
    places = [
        shown.index(f"  {flag} ")
        for flag in ("--lang", "--format", "--scale", "--meta", "--grid-k", "--server")
    ]
    assert places == sorted(places)


def test_the_manual_names_every_flag_of_its_commands():
    rows = (row.split() for row in flags() if row.startswith(("binarize", "watch", "explain")))
    names = {word for row in rows for word in row if word.startswith("--") and not word.startswith("--no-")}
    assert {name for name in names if f"`{name}" not in MANUAL.read_text()} == set()


if __name__ == "__main__":
    kept = [row for row in PIN.read_text().splitlines() if row in flags()]
    PIN.write_text("".join(f"{row}\n" for row in dict.fromkeys([*kept, *flags()])))
