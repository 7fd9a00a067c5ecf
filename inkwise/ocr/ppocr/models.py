"""The two networks. They are opened by their paths in the wheel, so nothing is ever downloaded."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from inkwise.imaging.networks import open_network
from inkwise.model.errors import DependencyError
from inkwise.model.pixels import Array

FAMILY = "PP-OCRv6"


@cache
def network(task: str) -> Any:
    """`task` is `det` or `rec`."""
    path = Path(str(distribution("rapidocr").locate_file(f"rapidocr/models/{FAMILY}_{task}_small.onnx")))
    if not path.is_file():
        raise DependencyError(f"rapidocr lacks {path.name}: install rapidocr 3.10, or use --ocr tesseract")
    return open_network(path, keep_memory=False)  # it would keep that of the largest image for good


def run(task: str, image: Array) -> Array:
    """`image` is uint8, grey or RGB."""
    planes = np.stack([image] * 3) if image.ndim == 2 else image.transpose(2, 0, 1)[::-1]
    output: Array = network(task).run(None, {"x": planes[None].astype(np.float32) / 127.5 - 1})[0][0]
    return output
