"""Reads and builds ONNX graphs through the protobuf messages of their file format."""

from functools import cache
from importlib.metadata import distribution
from importlib.util import module_from_spec, spec_from_file_location
from typing import Any

import numpy as np

from inkwise.model.pixels import Array

_OPSET, _FORMAT = 17, 8


@cache
def messages() -> Any:
    """Load only the `onnx` package's message classes. The rest takes each process a second to import."""
    spec = spec_from_file_location(
        "onnx_ml_pb2", str(distribution("onnx").locate_file("onnx/onnx_ml_pb2.py"))
    )
    assert spec and spec.loader
    spec.loader.exec_module(module := module_from_spec(spec))
    return module


def tensor(name: str, values: Array) -> Any:
    """Make an ONNX tensor of 32-bit floats or of 64-bit integers."""
    kinds = messages().TensorProto
    kind, layout = (kinds.FLOAT, "<f4") if values.dtype.kind == "f" else (kinds.INT64, "<i8")
    return kinds(name=name, data_type=kind, dims=values.shape, raw_data=values.astype(layout).tobytes())


def floats_of(stored: Any) -> Array:
    values = np.frombuffer(stored.raw_data, "<f4") if stored.raw_data else np.array(stored.float_data, "<f4")
    return values.reshape(stored.dims)


class Graph:
    """An ONNX graph that is built node by node. Values are referred to by name."""

    def __init__(self, floats: str, integers: str) -> None:
        """`floats` and `integers` name the graph's two inputs."""
        self._model = messages().ModelProto(ir_version=_FORMAT, opset_import=[{"version": _OPSET}])
        self._graph, kinds = self._model.graph, messages().TensorProto
        for name, kind in ((floats, kinds.FLOAT), (integers, kinds.INT32)):
            self._graph.input.add(name=name).type.tensor_type.elem_type = kind

    def add(
        self, operator: str, *inputs: str | Array, output: int = 0, **attributes: int | str | list[int]
    ) -> str:
        """Add a node, and return the name of its output number `output`. An array is a constant input."""
        name, kinds = f"value{len(self._graph.node)}", messages().AttributeProto
        names = [one if isinstance(one, str) else f"{name}.{index}" for index, one in enumerate(inputs)]
        constants = (pair for pair in zip(names, inputs, strict=True) if not isinstance(pair[1], str))
        self._graph.initializer.extend(tensor(own, np.asarray(values)) for own, values in constants)
        node = self._graph.node.add(op_type=operator, input=names, output=[*[""] * output, name])
        for key, value in attributes.items():
            if isinstance(value, str):
                node.attribute.add(name=key, type=kinds.STRING, s=value.encode())
            elif isinstance(value, int):
                node.attribute.add(name=key, type=kinds.INT, i=value)
            else:
                node.attribute.add(name=key, type=kinds.INTS, ints=value)
        return name

    def serialized(self, output: str) -> bytes:
        """Return the model's file, with `output` as the graph's output."""
        self._graph.output.add(name=output).type.tensor_type.elem_type = messages().TensorProto.FLOAT
        return bytes(self._model.SerializeToString())
