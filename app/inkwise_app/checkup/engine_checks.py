"""What a page needs. Each check returns what it found, or raises an error that names the fix."""

import importlib
import platform
from importlib import metadata
from typing import TYPE_CHECKING

from inkwise.model.errors import DependencyError

if TYPE_CHECKING:
    from inkwise.model.pixels import Grey

REINSTALL = "install Inkwise again (in a checkout: uv sync --reinstall)"
_COMPILED_MODULES = "numpy cv2 PIL.Image onnxruntime pikepdf pypdfium2 pydantic rapidfuzz psutil".split()
_SAMPLE = "Ink and paper"


def python_packages() -> str:
    from packaging.requirements import Requirement

    listed = map(Requirement, metadata.requires("inkwise") or ())
    required = [each for each in listed if not each.marker or each.marker.evaluate({"extra": ""})]
    unfit = [
        f"{each.name} is {version} and must be {each.specifier}"
        for each in required
        if not each.specifier.contains(version := metadata.version(each.name), prereleases=True)
    ]
    if unfit:
        raise DependencyError(f"{'; '.join(unfit)}: {REINSTALL}")
    for module in _COMPILED_MODULES:
        importlib.import_module(module)
    return f"all {len(required)}, on Python {platform.python_version()}"


def image_formats() -> str:
    from PIL import features

    formats = {"libtiff": "TIFF", "zlib": "PNG", "jpg": "JPEG", "jpg_2000": "JPEG 2000", "webp": "WebP"}
    if missing := [name for feature, name in formats.items() if not features.check(feature)]:
        raise DependencyError(f"this Pillow was built without {', '.join(missing)}: install PyPI's wheel")
    return ", ".join(formats.values())


def tesseract_library() -> str:
    import tesserocr

    return str(tesserocr.tesseract_version()).splitlines()[0]


def enchant() -> str:
    from inkwise.ocr.spelling import dictionary_tag

    dictionary_tag("eng")
    return "loaded"


def network() -> str:
    """Runs each version of the ink network, since a trial page may be searched without it."""
    from inkwise.render.methods.learned.method import Learned
    from inkwise.render.methods.learned.network import WEIGHTS

    for version in WEIGHTS:
        if not 0 < (Learned(v=version).apply(_sample_line()) == 0).mean() < 0.5:
            raise DependencyError(f"its weights {version} don't find a line of ink: {REINSTALL}")
    return f"works, with the weights {', '.join(map(str, WEIGHTS))}"


def ppocr() -> str:
    """Checks that PP-OCR's detector finds a line, and that its recognizer reads it."""
    from inkwise.imaging.strips import Sampler, Span
    from inkwise.ocr.engine import Request
    from inkwise.ocr.ppocr.detector import detect
    from inkwise.ocr.ppocr.engine import PpOcr

    engine, image = PpOcr(Request("eng")), _sample_line()
    strips = [Sampler(line, Span.of(line), engine.height).take(image) for line in detect(image, 0.5)]
    if (text := " ".join(reading.text for reading in engine.read(strips))) != _SAMPLE:
        raise DependencyError(f"it read {_SAMPLE!r} as {text[:40]!r}: {REINSTALL}")
    return engine.version


def model(code: str) -> str:
    """Reads a line with the model, since its file may be cut short."""
    from inkwise.ocr.tesseract.engine import open_reader
    from inkwise.ocr.tesseract.languages import data_folder

    open_reader("tesserocr", code, True).read(_sample_line(), "line")
    return f"works, from {data_folder(code)}"


def dictionary(code: str) -> str:
    from inkwise.ocr.spelling import dictionary_tag

    if tag := dictionary_tag(code):
        return tag
    raise DependencyError(
        "none, so pages are scored without one: install its hunspell package, "
        "such as hunspell-en-us, hunspell-de-de or hunspell-fr (apt)"
    )


def languages() -> str:
    from inkwise.ocr.tesseract.languages import installed_languages

    if codes := installed_languages():
        return ", ".join(codes)
    raise DependencyError("none: install tesseract-ocr-eng (apt)")


def word_lists() -> str:
    from inkwise.ocr.word_lists import site_words

    return f"{len(site_words())} words from the folder in INKWISE_DICTIONARIES"


def real_page(lang: str) -> str:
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
            raise DependencyError(f"{error}; first {REINSTALL}") from None


def _sample_line() -> "Grey":
    import numpy as np
    from PIL import Image, ImageDraw

    line = Image.new("L", (320, 64), "white")
    ImageDraw.Draw(line).text((20, 10), _SAMPLE, fill="black", font_size=36)
    return np.asarray(line)
