"""SIGTERM and Ctrl-C ask a service to drain."""

import os
import signal
import threading
import time


def drain_on_signals(stopping: threading.Event) -> None:
    """Sets `stopping` at the first signal. A Ctrl-C over two seconds later ends the process at once."""
    first_at: list[float] = []

    def handle(number: int, _: object) -> None:
        if not first_at:
            first_at.append(time.monotonic())
            threading.Thread(target=stopping.set).start()  # the interrupted code may hold the event's lock
        elif number == signal.SIGINT and time.monotonic() - first_at[0] > 2:
            os._exit(128 + number)

    signal.signal(signal.SIGINT, handle)
    signal.signal(signal.SIGTERM, handle)
