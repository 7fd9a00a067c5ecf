"""The kinds of pixel array."""

from typing import Any, TypeAlias

import numpy as np

# OpenCV's stubs return arrays of no fixed dtype, so the aliases say in words what mypy can't check.
Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Grey: TypeAlias = Array  # uint8, height by width
Bitmap: TypeAlias = Array  # uint8, 0 = ink, 255 = paper
Mask: TypeAlias = Array  # uint8, 255 = selected
