"""The small networks that judge proposals. training/differences fits their weights."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from inkwise.model.pixels import Array

WEIGHTS = Path(__file__).with_name("weights.npz")
# What a proposal may be. An area is only ever one of the first two.
NOISE, INK, BLURRED, PATTERN = range(4)


def judge(kind: Literal["strokes", "areas"], features: Array) -> Array:
    """For each row of features, the probability of each class."""
    return softmax(activations(_layers(kind), features)[-1])


def activations(layers: Sequence[Array], features: Array) -> list[Array]:
    """The features, then each layer's output. A layer's last row is its bias."""
    outputs = [features]
    for layer in layers:
        output = outputs[-1] @ layer[:-1] + layer[-1]
        outputs.append(output if layer is layers[-1] else np.maximum(output, 0))
    return outputs


def softmax(scores: Array) -> Array:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    probabilities: Array = odds / odds.sum(axis=1, keepdims=True)
    return probabilities


@cache
def _layers(kind: str) -> list[Array]:
    with np.load(WEIGHTS) as stored:
        return [stored[name] for name in sorted(stored) if name.startswith(kind)]
