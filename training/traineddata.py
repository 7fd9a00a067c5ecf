"""The weights and the alphabet of one of Tesseract's `fast` models, as its traineddata file holds them."""

import io
import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from inkwise.model.pixels import Array
from inkwise.ocr.tesseract.languages import data_folder

_NETWORK, _CHARACTERS, _CODES = 17, 21, 22  # entries of the file's table
_HAS_RATES = 64  # a flag of a layer that holds others


class Layer(NamedTuple):
    kind: str
    matrices: list[Array]  # outputs by inputs, with the bias as the last column
    is_reversed: bool = False


class Model(NamedTuple):
    height: int  # of the lines that it reads
    layers: list[Layer]  # those with weights: a convolution, the LSTMs and the softmax
    codes: dict[str, list[int]]  # of each character; the last output is CTC's blank


def load_model(lang: str) -> Model:
    content = (data_folder(lang) / f"{lang}.traineddata").read_bytes()
    starts = struct.unpack_from(f"<{_CODES + 1}q", content, 4)
    start, *layers = _layers(_Stream(content[starts[_NETWORK] :]))
    count, *rows = content[starts[_CHARACTERS] : starts[_CODES]].decode().splitlines()
    characters = [" ", *(row.split(" ")[0] for row in rows[1 : int(count)])]
    stream = _Stream(content[starts[_CODES] + 4 :])
    codes = {character: list(stream.take(f"{stream.take('bi')[1]}i")) for character in characters}
    return Model(int(start.matrices[0][1]), layers, codes)


class _Stream(io.BytesIO):
    def take(self, layout: str) -> tuple[int, ...]:
        return struct.unpack(f"<{layout}", self.read(struct.calcsize(f"<{layout}")))

    def name(self) -> str:
        return self.read(*self.take("I")).decode()

    def matrix(self) -> Array:
        mode, rows, columns, _ = self.take("Biib")
        if not mode & 1:
            raise SystemExit("training reads Tesseract's `fast` models only: install training/packages.txt")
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
    elif kind in ("Convolve", "Maxpool"):  # 3 by 3 in every model
        stream.take("2i")
    elif kind in ("Tanh", "Softmax"):
        yield Layer(kind, [stream.matrix()])
    elif kind in ("LSTM", "SummLSTM"):
        stream.take("i")
        yield Layer(kind, [stream.matrix() for _ in range(4)])
    else:
        for _ in range(*stream.take("I")):
            yield from (
                one._replace(is_reversed=True) if kind == "RTLReversed" else one for one in _layers(stream)
            )
        if flags & _HAS_RATES:
            stream.read(4 * stream.take("I")[0])
