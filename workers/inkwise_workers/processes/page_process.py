"""A warm child process that can be killed, since Tesseract and the decoders can hang or abort."""

import os
import selectors
from collections.abc import Callable
from subprocess import PIPE
from typing import Any, Self

from inkwise.model import errors
from inkwise.model.errors import InkwiseError
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.frames import decode_frame, encode_frame, is_whole_frame
from inkwise_workers.processes.task import Result, Task, import_only
from inkwise_workers.processes.tied_process import TiedProcess, describe_exit, start_module
from inkwise_workers.processes.time_limit import Stopwatch

Watch = Callable[[], None]  # called while a task runs; if it raises, the task is killed

IMPORT_SECONDS = 120.0
WATCH_SECONDS = 0.25
_CHILD_ENVIRONMENT = {
    "OMP_THREAD_LIMIT": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OPENCV_FOR_THREADS_NUM": "1",  # the search spreads a page over as many cores as it was given
    "MALLOC_ARENA_MAX": "2",
}


class PageCrash(InkwiseError):
    """The child died during the call."""


class PageBug(InkwiseError):
    """The call raised an exception that nobody expected. Its traceback is in `__notes__`."""


class PageProcess:
    """Runs one task at a time. The child starts on demand, and again after a timeout or a crash.

    It ignores Ctrl-C and SIGTERM, so that its parent can let a page finish, and it dies with its parent.
    """

    def __init__(self, budget: MemoryBudget) -> None:
        self._budget = budget
        self._child: TiedProcess | None = None
        self._imported: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, task: Task[Result], time_limit: float, watch: Watch | None = None) -> Result:
        """Runs the task, and raises its InkwiseError or OSError here. Importing doesn't count as time."""
        self.preload(task.module, watch)
        return self._exchange(task, time_limit, watch)

    def preload(self, module: str, watch: Watch | None = None) -> None:
        """Start the child and import `module`, so that the first call doesn't wait for that."""
        if self._child is None or self._child.poll() is not None:
            self._start()
        if module not in self._imported:
            self._exchange(Task(import_only, module), IMPORT_SECONDS, watch)
            self._imported.add(module)

    def kill(self) -> None:
        """Make the running call raise PageCrash. Safe from another thread or a signal handler."""
        if child := self._child:
            child.kill()

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.close()

    def _start(self) -> None:
        self.close()
        self._imported.clear()
        self._child = start_module(
            "inkwise_workers.processes.page_child",
            **self._budget.handed_on(_CHILD_ENVIRONMENT),
            stdin=PIPE,
            stdout=PIPE,
            stderr=PIPE,
        )

    def _exchange(self, task: Task[Result], time_limit: float, watch: Watch | None = None) -> Result:
        child, request = self._child, encode_frame(task)
        assert child
        stopwatch = Stopwatch(child.pid, time_limit)

        def check() -> None:
            if watch:
                watch()
            stopwatch.check(is_paused=self._budget.keeps_waiting(child.pid))

        try:
            reply = decode_frame(_converse(child, request, check))
        except BaseException:
            self.close()  # a late answer must not be taken for the next call's
            raise
        if "error" in reply:
            raise _rebuilt(reply["error"])
        result: Result = reply["value"]
        return result


def _converse(child: TiedProcess, request: bytes, check: Watch) -> bytearray:
    """Send one frame and read one, calling `check` several times a second."""
    assert child.stdin and child.stdout and child.stderr
    unsent, reply, noise = memoryview(request), bytearray(), b""
    os.set_blocking(child.stdin.fileno(), False)
    with selectors.DefaultSelector() as selector:
        selector.register(child.stdin, selectors.EVENT_WRITE)
        selector.register(child.stdout, selectors.EVENT_READ)
        selector.register(child.stderr, selectors.EVENT_READ)
        while not is_whole_frame(reply):
            check()
            for key, _ in selector.select(WATCH_SECONDS):
                if key.fileobj is child.stdin:
                    try:
                        unsent = unsent[os.write(key.fd, unsent) :]
                    except BrokenPipeError:
                        unsent = unsent[:0]
                    if not unsent:
                        selector.unregister(child.stdin)
                elif not (data := os.read(key.fd, 1 << 16)):
                    if key.fileobj is child.stdout:
                        raise _crash(child.wait(), noise)
                    selector.unregister(child.stderr)
                elif key.fileobj is child.stdout:
                    reply += data
                else:
                    noise = (noise + data)[-300:]
    return reply


def _crash(status: int, noise: bytes) -> PageCrash:
    last_words = noise.decode(errors="replace").strip().splitlines()[-1:]
    return PageCrash(": ".join([f"the page's process {describe_exit(status)}", *last_words]))


def _rebuilt(error: dict[str, Any]) -> Exception:
    if "errno" in error:
        return OSError(error["errno"], error["message"], error["filename"])
    if "kind" in error:
        known: Exception = getattr(errors, error["kind"])(error["message"])
        return known
    bug = PageBug(f"internal error, please report it: {error['message']}")
    bug.add_note(error["traceback"])
    return bug
