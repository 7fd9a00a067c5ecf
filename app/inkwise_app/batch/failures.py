"""What an error means for one page or document, and for the run."""

import errno

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise_workers.processes.page_process import PageCrash


def failure_of(error: InkwiseError | OSError) -> tuple[str, bool]:
    """The cause, and whether it may pass by itself. What would fail every other page too ends the run."""
    if isinstance(error, DependencyError):
        raise error
    if not isinstance(error, OSError):
        return str(error), isinstance(error, PageCrash)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EROFS):
        raise error
    return f"{error.strerror or error}" + (f": {error.filename}" if error.filename else ""), True
