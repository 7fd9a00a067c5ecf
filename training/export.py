"""Writes the network as ONNX in 8-bit integers, from the planes' bytes to the probabilities' bytes."""

import operator
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnx
import torch
from onnx import helper
from torch import Tensor, fx, nn
from torch.nn.functional import interpolate, relu

from inkwise.model.pixels import Array
from inkwise.render.methods.learned.features import PLANES, ZERO
from training.network import INPUT_STEP, Network

_LARGEST_WEIGHT = 63  # AVX2 adds two products in 16 bits, which larger weights would overflow
_CLIPPED = 2e-5  # the share of a layer's values that may lie outside its bytes' range
_LARGEST_LOGIT = 6.4  # beyond it, the probability's byte is 0 or 255
_RUNTIME = "com.microsoft"  # ONNX Runtime's own operators


class Bytes(NamedTuple):
    """A tensor of the graph, whose values are `step` * (byte - `zero`)."""

    name: str
    step: float
    zero: int


def export(network: Network, examples: Tensor, file: Path) -> None:
    """Quantize the network and write it to `file`. Each layer's range is measured on `examples`."""
    traced = fx.symbolic_trace(network)
    run = fx.Interpreter(traced, garbage_collect_values=False)
    with torch.no_grad():
        run.run(examples)
    graph = _Graph()
    made: dict[fx.Node, Bytes] = {}
    for node in traced.graph.nodes:
        inputs = [made[one] for one in node.all_input_nodes]
        if node.op == "call_module":
            # Where a ReLU follows, the bytes start at 0, and clipping to them is that ReLU.
            user = next(iter(node.users))
            output = _ranged(node.name, run.env[user if user.target is relu else node])
            if user.op == "output":
                output = Bytes(node.name, _LARGEST_LOGIT / 128, 128)
            means = run.env[node.all_input_nodes[0]].mean((0, 2, 3)).numpy()
            made[node] = graph.convolve(inputs[0], means, traced.get_submodule(node.target), output)
        elif node.target is operator.add:
            made[node] = graph.add(inputs[0], inputs[1], _ranged(node.name, run.env[node]))
        elif node.target is interpolate:
            made[node] = graph.double(inputs[0], node.name)
        elif node.op == "output":
            graph.probabilities(inputs[0])
        else:  # a ReLU, or a step from the planes' bytes to their values
            made[node] = inputs[0] if inputs else Bytes("planes", INPUT_STEP, ZERO)
    onnx.save(graph.model(), file)


def _ranged(name: str, values: Tensor) -> Bytes:
    low, high = np.quantile(values.numpy(), (_CLIPPED, 1 - _CLIPPED))
    low = min(low, 0)
    step = float(high - low) / 255
    return Bytes(name, step, round(-low / step))


class _Graph:
    def __init__(self) -> None:
        self._nodes: list[onnx.NodeProto] = []
        self._constants: list[onnx.TensorProto] = []

    def convolve(self, source: Bytes, means: Array, layer: nn.Conv2d, output: Bytes) -> Bytes:
        """Add a convolution. Its bias makes up for rounding, given the `means` of the source's channels."""
        kernels, bias = (one.detach().numpy() for one in layer.parameters())
        steps = abs(kernels).max(axis=(1, 2, 3)) / np.float32(_LARGEST_WEIGHT)
        whole = np.round(kernels / steps[:, None, None, None]).astype(np.int8)
        bias = bias + (kernels - whole * steps[:, None, None, None]).sum(axis=(2, 3)) @ means
        offsets = np.round(bias / (steps * source.step)).astype(np.int32)
        zeros = np.zeros(len(steps), np.int8)
        inputs = [*self._operands(source), whole, steps, zeros, *self._operands(output)[1:], offsets]
        self._node("QLinearConv", inputs, output.name, strides=layer.stride, pads=2 * layer.padding)
        return output

    def add(self, first: Bytes, second: Bytes, output: Bytes) -> Bytes:
        inputs = [*self._operands(first), *self._operands(second), *self._operands(output)[1:]]
        self._node("QLinearAdd", inputs, output.name, domain=_RUNTIME)
        return output

    def double(self, source: Bytes, name: str) -> Bytes:
        scales = np.array([1, 1, 2, 2], np.float32)
        how = {"coordinate_transformation_mode": "asymmetric", "nearest_mode": "floor"}
        self._node("Resize", [source.name, "", scales], name, **how)
        return source._replace(name=name)

    def probabilities(self, logits: Bytes) -> None:
        inputs = [*self._operands(logits), np.float32(1 / 255), np.uint8(0)]
        self._node("QLinearSigmoid", inputs, "blocks", domain=_RUNTIME)
        self._node("DepthToSpace", ["blocks"], "ink", blocksize=4, mode="CRD")

    def model(self) -> onnx.ModelProto:
        byte = onnx.TensorProto.UINT8
        planes = helper.make_tensor_value_info("planes", byte, (1, PLANES, "height", "width"))
        ink = helper.make_tensor_value_info("ink", byte, (1, 1, "twice_height", "twice_width"))
        graph = helper.make_graph(self._nodes, "ink", [planes], [ink], self._constants)
        operators = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
        return helper.make_model(graph, opset_imports=operators, ir_version=8)

    @staticmethod
    def _operands(tensor: Bytes) -> list[Any]:
        return [tensor.name, np.float32(tensor.step), np.uint8(tensor.zero)]

    def _node(self, kind: str, inputs: Sequence[Any], output: str, **attributes: Any) -> None:
        """Each input is a tensor's name or a constant."""
        names = [one if isinstance(one, str) else f"{output}.{at}" for at, one in enumerate(inputs)]
        for name, one in zip(names, inputs, strict=True):
            if not isinstance(one, str):
                self._constants.append(onnx.numpy_helper.from_array(np.asarray(one), name))
        self._nodes.append(helper.make_node(kind, names, [output], **attributes))
