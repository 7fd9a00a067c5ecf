"""Functions that the tests run inside a PageProcess."""

import os
import re
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

from inkwise.model.errors import DependencyError
from inkwise_workers.processes.admission import admit


def echo(payload):
    print("chatter" * 50_000, flush=True)
    return [os.getpid(), payload]


def refuse(message):
    raise DependencyError(message)


def fill_disk(_):
    Path("/dev/full").write_text("x")


def abort(_):
    os.write(2, b"Assert failed\n")
    os.abort()


def hang(pid_file):
    """Starts a program, then spins without ever releasing the GIL."""
    program = subprocess.Popen(["sleep", "600"])
    Path(pid_file).write_text(f"{os.getpid()} {program.pid}")
    re.match(r"(a+)+b", "a" * 80)


def wait_for(path):
    while not path.exists():
        time.sleep(0.05)


def create(path):
    path.touch()


def spin(cpu_seconds):
    end = time.process_time() + cpu_seconds
    while time.process_time() < end:
        pass


def hold_page(megapixels, admitted, **options):
    """Creates the file `admitted`, and ends when that is removed."""
    page = SimpleNamespace(pixels=SimpleNamespace(shape=(1000, 1000 * megapixels)), dpi=300)
    admit(page, SimpleNamespace(**{"scale": "auto", "dpi": None, "input_dpi": None, **options}))
    admitted.write_text(str(os.getpid()))
    while admitted.exists():
        time.sleep(0.05)
