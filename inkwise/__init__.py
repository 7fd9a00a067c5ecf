"""Finds the black-and-white version of a scanned page that OCR reads best.

The names in `__all__` are the library. Everything in the submodules may change.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

from inkwise.model.errors import DependencyError, InkwiseError, InputError, OptionError

if TYPE_CHECKING:
    from inkwise.api import binarize, binarize_pages, find_text
    from inkwise.model.report import Report
    from inkwise.options import Options
    from inkwise.result import Result

__all__ = [
    "DependencyError",
    "InkwiseError",
    "InputError",
    "OptionError",
    "Options",
    "Report",
    "Result",
    "binarize",
    "binarize_pages",
    "find_text",
]

# ONNX Runtime reports its use to Microsoft unless this is set before it is loaded.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

# Intel IPP, within OpenCV, rounds differently with AVX-512. Plans without `exact` were pinned with AVX2.
os.environ.setdefault("OPENCV_IPP", "avx2")

# Loaded on first use, so that the API's and the workers' parent processes stay small.
_HOMES = {"Options": "inkwise.options", "Report": "inkwise.model.report", "Result": "inkwise.result"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'inkwise' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "inkwise.api")), name)


def __dir__() -> list[str]:
    return __all__
