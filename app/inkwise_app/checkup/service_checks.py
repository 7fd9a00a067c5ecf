"""What the service and the optional parts need."""

import importlib
import re
import shutil
import subprocess
from importlib import metadata

from inkwise.model.errors import DependencyError

_OLDEST_REDIS = (6, 2)


def service() -> str:
    from inkwise_app.api.app import create_app
    from inkwise_app.api.metrics import Metrics
    from inkwise_app.api.settings import ServerSettings

    for module in ("api.server", "review.batch_review"):
        importlib.import_module(f"inkwise_app.{module}")
    Metrics()
    return f"loads, with {len(create_app(ServerSettings.load()).openapi()['paths'])} routes"


def redis() -> str:
    is_valkey = shutil.which("valkey-server") and not shutil.which("redis-server")
    version = _version_of("valkey-server" if is_valkey else "redis-server", package="redis-server")
    if tuple(map(int, version.split("."))) < _OLDEST_REDIS:
        raise DependencyError(
            f"{version} is too old: install Redis {'.'.join(map(str, _OLDEST_REDIS))} or newer"
        )
    return version


def tesseract_program() -> str:
    return _version_of("tesseract", package="tesseract-ocr")


def ocrmypdf() -> str:
    try:
        return metadata.version("ocrmypdf")
    except metadata.PackageNotFoundError:
        raise DependencyError("not installed: in a checkout, run uv sync --extra ocrmypdf") from None


def _version_of(program: str, package: str) -> str:
    try:
        output = subprocess.check_output([program, "--version"], stderr=subprocess.STDOUT, timeout=60)
    except (OSError, subprocess.SubprocessError):
        output = b""
    if version := re.search(rb"\d+(\.\d+)+", output):
        return version[0].decode()
    raise DependencyError(f"{program} is not on PATH, or doesn't run: install {package} (apt)")
