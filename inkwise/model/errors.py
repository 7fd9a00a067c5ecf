"""One exception class per exit status. A message is one line that names the cause and the fix."""


class InkwiseError(Exception):
    exit_status = 1


class InputError(InkwiseError):
    """A file or a page that can't be processed."""


class OptionError(InkwiseError, ValueError):
    """An option, a recipe or a setting that makes no sense."""

    exit_status = 2


class DependencyError(InkwiseError):
    """A program, a library or a language that is not installed."""

    exit_status = 3


def one_line(text: str) -> str:
    """For a terminal or a log: line breaks and escape codes in a file's name are shown as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
