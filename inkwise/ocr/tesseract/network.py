"""Tesseract's line recognizer, rebuilt from its traineddata for ONNX Runtime, to read many lines at once."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from inkwise.imaging.networks import open_network
from inkwise.model.pixels import Array, Grey
from inkwise.ocr.alphabet import Alphabet
from inkwise.ocr.graphs import Graph
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.tesseract.traineddata import Layer, Model, load_model, stand_ins

_POOL = 3  # pixels to a frame
_BATCH_WIDTH = 3200  # pixels, summed over a batch's strips; more would fall out of the processor's cache


class LineNetwork:
    def __init__(self, path: Path) -> None:
        model = load_model(path)
        self.height = model.height
        self._alphabet = Alphabet(model.codes, stand_ins(model.codes))
        self._session = open_network(_graph(model), keep_memory=False)

    def read(self, strips: Sequence[Grey]) -> list[LineReading]:
        """Each strip is `height` high, with black ink on white."""
        readings = {}
        for batch in _batches(strips):
            widths = np.array([strips[index].shape[1] for index in batch], np.int32)
            images = np.ones((len(batch), 1, self.height, widths.max()), np.float32)
            for image, index in zip(images, batch, strict=True):
                image[0, :, : strips[index].shape[1]] = strips[index] * np.float32(2 / 255) - 1
            [outputs] = self._session.run(None, {"strips": images, "lengths": widths // _POOL})
            for row, index in enumerate(batch):
                frames = outputs[: widths[row] // _POOL, row]
                readings[index] = LineReading.of(frames, frames.shape[1] - 1, self._alphabet)
        return [readings[index] for index in range(len(strips))]


def _batches(strips: Sequence[Grey]) -> Iterator[list[int]]:
    """Yield the indices of the strips in batches of similar width."""
    order = sorted(range(len(strips)), key=lambda index: -strips[index].shape[1])
    while order:
        widest = strips[order[0]].shape[1]
        fitting = order[: max(1, _BATCH_WIDTH // widest)]
        alike = [index for index in fitting if strips[index].shape[1] > 0.6 * widest]
        yield alike
        order = order[len(alike) :]


def _graph(model: Model) -> bytes:
    """A convolution, an LSTM down each column, LSTMs along the line, and a softmax."""
    graph = Graph(floats="strips", integers="lengths")
    add = graph.add
    first, column, *rows, last = model.layers
    filters, width = first.matrices[0], len(column.matrices[0])
    kernels = filters[:, :-1].reshape(-1, 1, 3, 3).swapaxes(2, 3)
    value = add("Conv", "strips", kernels, filters[:, -1], pads=[1] * 4)
    value = add("Tanh", add("MaxPool", value, kernel_shape=[_POOL] * 2, strides=[_POOL] * 2))
    value = add("Reshape", add("Transpose", value, perm=[2, 3, 0, 1]), np.array([0, -1, len(filters)]))
    value = add("LSTM", value, *_gates(column), output=1, hidden_size=width)
    shape = add("Concat", np.array([-1]), add("Shape", "lengths"), np.array([width]), axis=0)
    value = add("Reshape", value, shape)
    for layer in rows:
        direction, size = "reverse" if layer.is_reversed else "forward", len(layer.matrices[0])
        value = add("LSTM", value, *_gates(layer), "lengths", direction=direction, hidden_size=size)
        value = add("Squeeze", value, np.array([1]))
    logits = add("Add", add("MatMul", value, last.matrices[0][:, :-1].T), last.matrices[0][:, -1])
    return graph.serialized(add("Softmax", logits))


def _gates(layer: Layer) -> tuple[Array, Array, Array]:
    """An LSTM's weights of its input and of its state, and its biases, in ONNX's order of the gates."""
    cell, gate_in, forget, gate_out = layer.matrices
    weights, size = np.concatenate([gate_in, gate_out, forget, cell])[None], len(cell)
    biases = weights[..., -1]
    return weights[..., : -size - 1], weights[..., -size - 1 : -1], np.hstack([biases, 0 * biases])
