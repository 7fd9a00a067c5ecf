"""The network, the alphabet and the word list in one of Tesseract's traineddata files."""

import io
import struct
from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array

_NETWORK, _WORDS, _CHARACTERS, _CODES = 17, 19, 21, 22  # entries of the file's table
_HAS_RATES = 64  # a flag of a layer that holds others
_IN_INTEGERS = 1  # a flag of a matrix
_NO_CHARACTERS = ("Joined", "|Broken|0|1")


class UnsupportedModelError(Exception):
    """The model is not built like Tesseract's `fast` ones."""


class Layer(NamedTuple):
    kind: str
    matrices: list[Array]  # outputs by inputs, with the bias as the last column
    is_reversed: bool = False


class Model(NamedTuple):
    height: int  # of the lines that it reads
    layers: list[Layer]  # those with weights: a convolution, the LSTMs and the softmax
    codes: dict[str, list[int]]  # the outputs that spell each character; the last output is CTC's blank


def load_model(path: Path) -> Model:
    try:
        start, *layers = _layers(_Stream(_entry(path, _NETWORK)))
        stream = _Stream(_entry(path, _CODES)[4:])
        runs = [(text, list(stream.take(f"{stream.take('bi')[1]}i"))) for text in characters_of(path)]
        height = int(start.matrices[0][1])
    except (struct.error, ValueError, IndexError) as error:
        raise UnsupportedModelError(str(error)) from None
    kinds = [layer.kind for layer in layers]
    if kinds != ["Tanh", "SummLSTM", *["LSTM"] * (len(kinds) - 3), "Softmax"] or not height:
        raise UnsupportedModelError(f"its layers are {kinds}")
    return Model(height, layers, {text: run for text, run in runs if text not in _NO_CHARACTERS})


def characters_of(path: Path) -> list[str]:
    """Return a model's characters, in the order of their ids."""
    count, *rows = _entry(path, _CHARACTERS).decode().split("\n")
    return [" ", *(row.split(" ")[0] for row in rows[1 : int(count)])]


def stand_ins(characters: Container[str]) -> dict[str, str]:
    """The models for black letter write a placeholder for each of two ligatures."""
    return {"<": "ch", ">": "ck"} if "ſ" in characters else {}


def word_graph_of(path: Path) -> Array:
    """The edges of the graph that spells its words, mapped from the file."""
    start, end = _extent(path, _WORDS)
    header = struct.calcsize("<hii")
    return np.memmap(path, "<u8", "r", start + header, ((end - start - header) // 8,))


def _extent(path: Path, entry: int) -> tuple[int, int]:
    with path.open("rb") as file:
        [count] = struct.unpack("<i", file.read(4))
        starts = struct.unpack(f"<{min(count, 64)}q", file.read(8 * min(count, 64)))
    if starts[entry] < 0:
        raise ValueError(f"it lacks entry {entry}")
    return starts[entry], next((start for start in starts[entry + 1 :] if start >= 0), path.stat().st_size)


def _entry(path: Path, entry: int) -> bytes:
    start, end = _extent(path, entry)
    with path.open("rb") as file:
        file.seek(start)
        return file.read(end - start)


class _Stream(io.BytesIO):
    def take(self, layout: str) -> tuple[int, ...]:
        return struct.unpack(f"<{layout}", self.read(struct.calcsize(f"<{layout}")))

    def name(self) -> str:
        return self.read(*self.take("I")).decode()

    def matrix(self) -> Array:
        mode, rows, columns, _ = self.take("Biib")
        if not mode & _IN_INTEGERS:
            raise ValueError("its weights are floats")
        weights = np.frombuffer(self.read(rows * columns), np.int8).reshape(rows, columns)
        scales = np.frombuffer(self.read(8 * self.take("I")[0]), "<f8")
        matrix: Array = (weights * scales[:, None]).astype(np.float32)
        return matrix


def _layers(stream: _Stream) -> Iterator[Layer]:
    stream.take("b")
    kind = stream.name()
    flags = stream.take("bb4i")[2]
    stream.name()
    if kind == "Input":
        yield Layer(kind, [np.array(stream.take("5i"))])
    elif kind in ("Convolve", "Maxpool"):
        if stream.take("2i") != ((1, 1) if kind == "Convolve" else (3, 3)):
            raise ValueError(f"its {kind} is not 3 by 3")
    elif kind in ("Tanh", "Softmax"):
        yield Layer(kind, [stream.matrix()])
    elif kind in ("LSTM", "SummLSTM"):
        stream.take("i")
        yield Layer(kind, [stream.matrix() for _ in range(4)])
    elif kind in ("Series", "RTLReversed", "XYTranspose"):
        for _ in range(*stream.take("I")):
            yield from (
                one._replace(is_reversed=True) if kind == "RTLReversed" else one for one in _layers(stream)
            )
        if flags & _HAS_RATES:
            stream.read(4 * stream.take("I")[0])
    else:
        raise ValueError(f"it has a layer {kind}")
