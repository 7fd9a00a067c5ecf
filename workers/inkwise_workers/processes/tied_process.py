"""Child processes that can't outlive their parent."""

import fcntl
import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any


class TiedProcess(subprocess.Popen[bytes]):
    """Leads its own session, so a signal to the parent's group reaches only the parent.

    On Linux the kernel kills it, and its children, when the parent's end of a pipe closes. That needs no
    help from the child, and unlike PR_SET_PDEATHSIG it doesn't fire when the starting *thread* ends.
    """

    def __init__(self, command: Sequence[str], pass_fds: Sequence[int] = (), **popen_options: Any) -> None:
        childs_end, own_end = os.pipe()
        self._lifeline = os.fdopen(own_end, "wb")
        try:
            super().__init__(
                command, pass_fds=[childs_end, *pass_fds], start_new_session=True, **popen_options
            )
            if sys.platform == "linux":
                fcntl.fcntl(childs_end, fcntl.F_SETOWN, -self.pid)
                fcntl.fcntl(childs_end, fcntl.F_SETSIG, signal.SIGKILL)
                fcntl.fcntl(childs_end, fcntl.F_SETFL, os.O_ASYNC)
        finally:
            os.close(childs_end)

    def kill(self) -> None:
        if self.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        with self._lifeline, suppress(BrokenPipeError), self:  # closes the pipes and waits
            pass


def start_module(module: str, environment: Mapping[str, str], **popen_options: Any) -> TiedProcess:
    """Run `python -m module`, importing from where this process does and not from the current folder."""
    search_path = os.pathsep.join(filter(None, sys.path))
    variables = {**os.environ, **environment, "PYTHONPATH": search_path}
    return TiedProcess([sys.executable, "-P", "-m", module], env=variables, **popen_options)


def describe_exit(status: int) -> str:
    if status == -signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    return f"exited with status {status}" if status >= 0 else f"died of signal {-status}"
