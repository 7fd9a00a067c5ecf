"""The two networks. They are opened by their paths in the wheel, so nothing is ever downloaded."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

from inkwise.model.errors import DependencyError
from inkwise.model.pixels import Array

FAMILY = "PP-OCRv6"


@cache
def network(task: str) -> Any:
    """`task` is `det` or `rec`."""
    path = Path(str(distribution("rapidocr").locate_file(f"rapidocr/models/{FAMILY}_{task}_small.onnx")))
    if not path.is_file():
        raise DependencyError(f"rapidocr lacks {path.name}: install rapidocr 3.10, or use --ocr tesseract")
    settings = onnxruntime.SessionOptions()
    settings.intra_op_num_threads = settings.inter_op_num_threads = 1
    settings.enable_cpu_mem_arena = False  # it would keep the memory of the largest image for good
    settings.log_severity_level = 4
    return onnxruntime.InferenceSession(str(path), settings, providers=["CPUExecutionProvider"])


def run(task: str, image: Array) -> Array:
    """`image` is uint8, grey or RGB."""
    planes = np.stack([image] * 3) if image.ndim == 2 else image.transpose(2, 0, 1)[::-1]
    output: Array = network(task).run(None, {"x": planes[None].astype(np.float32) / 127.5 - 1})[0][0]
    return output
