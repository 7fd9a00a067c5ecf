"""The child's side of a PageProcess: one task in, one reply out."""

import ctypes
import os
import signal
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

from inkwise.model import errors
from inkwise_workers.processes.admission import MemoryBudget
from inkwise_workers.processes.frames import decode_frame, encode_frame, read_frame

_release_freed_memory = getattr(ctypes.CDLL(None), "malloc_trim", lambda _: None)  # glibc only


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with suppress(OSError):  # when memory runs out, the kernel should take this process and not the service
        Path("/proc/self/oom_score_adj").write_text("1000")
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a library prints stays out of the replies
    budget = MemoryBudget.inherited()
    while request := read_frame(requests):
        replies.write(_answer(request))
        replies.flush()
        _release_freed_memory(0)
        if budget:
            budget.give_back()


def _answer(request: bytes) -> bytes:
    try:
        return encode_frame({"value": decode_frame(request).perform()})
    except Exception as error:
        return encode_frame({"error": _described(error)})


def _described(error: Exception) -> dict[str, Any]:
    if isinstance(error, errors.InkwiseError):
        kind = next(cls for cls in type(error).__mro__ if cls.__module__ == errors.__name__)
        return {"kind": kind.__name__, "message": str(error)}
    if isinstance(error, MemoryError):
        return {"kind": errors.InputError.__name__, "message": "there is not enough memory for this page"}
    if isinstance(error, OSError) and error.errno:
        return {
            "errno": error.errno,
            "message": error.strerror,
            "filename": error.filename and str(error.filename),
        }
    summary = " ".join(f"{type(error).__name__}: {error}".split())
    return {"message": summary, "traceback": "".join(traceback.format_exception(error))}


if __name__ == "__main__":
    main()
