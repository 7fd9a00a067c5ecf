"""The two networks. They are opened by their paths in the wheel, so nothing is ever downloaded."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from inkwise.imaging.networks import open_network
from inkwise.model.errors import DependencyError
from inkwise.model.pixels import Array
from inkwise.ocr import graphs

FAMILY = "PP-OCRv6"
_HAN = ("\u3040", "\ua000")  # kana and ideographs
_HAN_KEPT = 200


@cache
def detection_network() -> Any:
    return open_network(_path("det"), keep_memory=False)


@cache
def recognition_network(with_han: bool) -> tuple[Any, list[str]]:
    """Return the network and each output's character. The first is CTC's blank, and the last the space.

    Without Chinese and Japanese it is a fifth quicker. Their commonest characters stay, so that a shape
    that is no letter is not forced to be one.
    """
    model = graphs.messages().ModelProto.FromString(_path("rec").read_bytes())
    listed = next(entry.value for entry in model.metadata_props if entry.key == "character")
    characters = ["", *listed.splitlines(), " "]
    if not with_han:
        last_layer = [tensor for tensor in model.graph.initializer if tensor.dims[-1:] == [len(characters)]]
        biases = graphs.floats_of(min(last_layer, key=lambda tensor: len(tensor.dims)))
        is_han = np.array([_HAN[0] <= text < _HAN[1] or text > "\uffff" for text in characters])
        kept = np.flatnonzero(~is_han | (biases > np.sort(biases[is_han])[-_HAN_KEPT]))
        for tensor in last_layer:
            tensor.CopyFrom(graphs.tensor(tensor.name, graphs.floats_of(tensor)[..., kept]))
        model.graph.output[0].type.tensor_type.ClearField("shape")
        model.graph.ClearField("value_info")
        characters = [characters[index] for index in kept]
    return open_network(model.SerializeToString(), keep_memory=False), characters


def run(network: Any, image: Array) -> Array:
    """`image` is uint8, grey or RGB."""
    planes = np.stack([image] * 3) if image.ndim == 2 else image.transpose(2, 0, 1)[::-1]
    output: Array = network.run(None, {"x": planes[None].astype(np.float32) / 127.5 - 1})[0][0]
    return output


def _path(task: str) -> Path:
    path = Path(str(distribution("rapidocr").locate_file(f"rapidocr/models/{FAMILY}_{task}_small.onnx")))
    if not path.is_file():
        raise DependencyError(f"rapidocr lacks {path.name}: install rapidocr 3.10, or use --ocr tesseract")
    return path
