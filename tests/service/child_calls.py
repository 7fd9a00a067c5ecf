"""Functions that the tests run inside a PageProcess."""

import os
import re
import subprocess
import time
from pathlib import Path

from inkwise.model.errors import DependencyError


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
