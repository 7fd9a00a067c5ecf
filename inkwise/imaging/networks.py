"""Opens ONNX networks. Nothing else makes an InferenceSession, so none runs with telemetry on."""

from pathlib import Path
from typing import Any


def open_network(model: Path | bytes, *, keep_memory: bool = True) -> Any:
    """An `onnxruntime.InferenceSession` on one CPU thread, from an ONNX file or its bytes.

    With `keep_memory`, it holds on to what its largest input needed, which makes repeated runs faster.
    """
    import onnxruntime  # a process that never runs a network is spared its time and memory

    # `inkwise/__init__.py` sets ORT_DISABLE_TELEMETRY, but too late if the host imported onnxruntime first.
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = keep_memory
    options.enable_mem_pattern = False  # it would keep a block for each size of input
    options.log_severity_level = 4  # errors are raised, and need no printing
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
