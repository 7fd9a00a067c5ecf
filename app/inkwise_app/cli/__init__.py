"""The `inkwise` command."""

import argparse
import errno
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from inkwise.model.errors import InkwiseError, OptionError, one_line

COMMANDS = ("binarize", "watch", "review", "explain", "serve", "worker", "doctor", "demo")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(OptionError.exit_status, one_line(f"{self.prog}: {message}; see {self.prog} --help") + "\n")


def build_parser(commands: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    # No abbreviations: a script that used one would break when a later version adds a flag.
    parser = _Parser(
        prog="inkwise",
        description="Finds the black-and-white version of a scanned page that OCR reads best.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"inkwise {version('inkwise')}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in commands:
        module = import_module(f"{__name__}.{name}")
        command = subparsers.add_parser(name, help=module.HELP, description=module.HELP, allow_abbrev=False)
        module.configure(command)
        command.set_defaults(run_command=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # file names need not fit the locale
    try:
        # Only the chosen command is loaded, so that `doctor` runs when a library of the others is broken.
        parser = build_parser([name for name in arguments[:1] if name in COMMANDS] or COMMANDS)
        args = parser.parse_args(arguments)
        status: int = args.run_command(args)
        sys.stdout.flush()
    except InkwiseError as error:
        return _fail(str(error), error.exit_status)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 128 + signal.SIGPIPE
    except OSError as error:
        fix = "; free some space and run it again" if error.errno in (errno.ENOSPC, errno.EDQUOT) else ""
        return _fail(f"{error.strerror or error}{f': {error.filename}' if error.filename else ''}{fix}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted; what was finished is kept", 128 + signal.SIGINT)
    return status


def _fail(message: str, status: int) -> int:
    print(one_line(f"inkwise: {message}"), file=sys.stderr)
    return status
