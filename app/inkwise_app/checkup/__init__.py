"""The checks of `inkwise doctor`. Each imports what it needs, since any import may be what is broken."""

import importlib
import platform
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from importlib import metadata
from typing import TYPE_CHECKING, Literal, NamedTuple

from inkwise.model.errors import DependencyError, InkwiseError

Standing = Literal["ok", "optional", "FAILED"]

_REINSTALL = "install Inkwise again (in a checkout: uv sync --reinstall)"
_COMPILED_MODULES = "numpy cv2 PIL.Image onnxruntime pikepdf pypdfium2 pydantic rapidfuzz psutil".split()
_OLDEST_REDIS = (6, 2)
_SAMPLE = "Ink and paper"


class Finding(NamedTuple):
    standing: Standing
    subject: str
    detail: str


def examine(lang: str) -> Iterator[Finding]:
    parts_work = True
    for finding in _engine_parts(lang):
        parts_work = parts_work and finding.standing != "FAILED"
        yield finding
    if parts_work:  # or else it would only name the same fault again
        yield _finding("A real page", partial(_real_page, lang))
    yield _finding("The service", _service)
    yield _finding("Redis, for inkwise serve", _redis)
    yield _finding("Tesseract program, for --reader pytesseract", _tesseract_program, "optional")
    yield _finding("OCRmyPDF, for the plugin", _ocrmypdf, "optional")


def _engine_parts(lang: str) -> Iterator[Finding]:
    yield _finding("Python packages", _python_packages)
    yield _finding("Image formats", _image_formats)
    yield _finding("Tesseract library", _tesseract_library)
    yield _finding("Enchant", _enchant)
    for code in () if lang == "auto" else lang.split("+"):
        yield _finding(f"Model for {code}", partial(_model, code))
        yield _finding(f"Dictionary for {code}", partial(_dictionary, code), "optional")
    yield _finding("Installed languages", _languages)
    yield _finding("Word lists", _word_lists)


def _finding(subject: str, check: Callable[[], str], if_missing: Standing = "FAILED") -> Finding:
    try:
        return Finding("ok", subject, check())
    except InkwiseError as error:
        return Finding(if_missing, subject, str(error))
    except Exception as error:  # a broken package may raise anything
        return Finding(if_missing, subject, f"{' '.join(str(error).split())}: {_REINSTALL}")


def _python_packages() -> str:
    from packaging.requirements import Requirement

    listed = map(Requirement, metadata.requires("inkwise") or ())
    required = [each for each in listed if not each.marker or each.marker.evaluate({"extra": ""})]
    unfit = [
        f"{each.name} is {version} and must be {each.specifier}"
        for each in required
        if not each.specifier.contains(version := metadata.version(each.name), prereleases=True)
    ]
    if unfit:
        raise DependencyError(f"{'; '.join(unfit)}: {_REINSTALL}")
    for module in _COMPILED_MODULES:
        importlib.import_module(module)
    return f"all {len(required)}, on Python {platform.python_version()}"


def _image_formats() -> str:
    from PIL import features

    formats = {"libtiff": "TIFF", "zlib": "PNG", "jpg": "JPEG", "jpg_2000": "JPEG 2000", "webp": "WebP"}
    if missing := [name for feature, name in formats.items() if not features.check(feature)]:
        raise DependencyError(f"this Pillow was built without {', '.join(missing)}: install PyPI's wheel")
    return ", ".join(formats.values())


def _tesseract_library() -> str:
    import tesserocr

    return str(tesserocr.tesseract_version()).splitlines()[0]


def _enchant() -> str:
    from inkwise.ocr.spelling import dictionary_tag

    dictionary_tag("eng")
    return "loaded"


def _model(code: str) -> str:
    """Only reading proves a model: its file may be cut short."""
    import numpy as np
    from PIL import Image, ImageDraw

    from inkwise.ocr.engines import open_engine
    from inkwise.ocr.tesseract.languages import data_folder

    line = Image.new("L", (320, 64), "white")
    ImageDraw.Draw(line).text((20, 10), _SAMPLE, fill="black", font_size=36)
    open_engine("tesserocr", code, True).read(np.asarray(line), "line")
    return f"works, from {data_folder(code)}"


def _dictionary(code: str) -> str:
    from inkwise.ocr.spelling import dictionary_tag

    if tag := dictionary_tag(code):
        return tag
    raise DependencyError(
        "none, so pages are scored without one: install its hunspell package, "
        "such as hunspell-en-us, hunspell-de-de or hunspell-fr (apt)"
    )


def _languages() -> str:
    from inkwise.ocr.tesseract.languages import installed_languages

    if codes := installed_languages():
        return ", ".join(codes)
    raise DependencyError("none: install tesseract-ocr-eng (apt)")


def _word_lists() -> str:
    from inkwise.ocr.word_lists import site_words

    return f"{len(site_words())} words from the folder in INKWISE_DICTIONARIES"


def _real_page(lang: str) -> str:
    from inkwise_workers.processes.page_process import PageBug, PageCrash
    from inkwise_workers.processes.pool import ProcessPool
    from inkwise_workers.processes.task import ChildModule, Task

    if TYPE_CHECKING:
        from inkwise_app.checkup import trial_page
    else:
        trial_page = ChildModule("inkwise_app.checkup.trial_page")

    with ProcessPool(1) as pool:
        try:
            return pool.run(Task(trial_page.run_page, lang))
        except (PageBug, PageCrash) as error:
            raise DependencyError(f"{error}; first {_REINSTALL}") from None


def _service() -> str:
    from inkwise_app.api.app import create_app
    from inkwise_app.api.metrics import Metrics
    from inkwise_app.api.settings import ServerSettings

    for module in ("api.server", "review.batch_review"):
        importlib.import_module(f"inkwise_app.{module}")
    Metrics()
    return f"loads, with {len(create_app(ServerSettings.load()).openapi()['paths'])} routes"


def _redis() -> str:
    is_valkey = shutil.which("valkey-server") and not shutil.which("redis-server")
    version = _version_of("valkey-server" if is_valkey else "redis-server", package="redis-server")
    if tuple(map(int, version.split("."))) < _OLDEST_REDIS:
        raise DependencyError(
            f"{version} is too old: install Redis {'.'.join(map(str, _OLDEST_REDIS))} or newer"
        )
    return version


def _tesseract_program() -> str:
    return _version_of("tesseract", package="tesseract-ocr")


def _ocrmypdf() -> str:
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
