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
