"""A small perceptron, fitted by AdamW in NumPy."""

from itertools import pairwise

import numpy as np

from inkwise.model.pixels import Array
from inkwise.proof.classifier import activations, softmax
from training.chance import Chance
from training.differences.specimens import Rows

_BATCH, _RATE, _DECAY = 512, 0.005, 0.06
_RARITY = 1.0, 1.0, 4.0, 3.0  # of each class: few pages are blurred or have a pattern


def averaged(members: list[list[Array]]) -> list[Array]:
    """Several perceptrons side by side as one. Each errs in its own way on an unfamiliar page."""
    first, middle, last = zip(*members, strict=True)
    apart = np.block([[one[:-1] * (one is other) for other in middle] for one in middle])
    return [
        np.hstack(first),
        np.vstack((apart, np.hstack([one[-1] for one in middle]))),
        np.vstack((*(one[:-1] for one in last), np.sum([one[-1] for one in last], axis=0))) / len(members),
    ]


def fitted(rows: Rows, widths: tuple[int, ...], steps: int, noise: float, chance: Chance) -> list[Array]:
    """The layers, as `inkwise.proof.classifier` runs them. The last width is the number of classes.

    `noise` is added to the features, in their deviations, so that the fit rests on no small difference.
    """
    generator = chance.generator
    mean, spread = rows.features.mean(axis=0), rows.features.std(axis=0) + 1e-3
    features, weights = (rows.features - mean) / spread, rows.weights * np.take(_RARITY, rows.classes)
    batches = generator.choice(len(features), (steps, _BATCH), p=weights / weights.sum())
    layers = [
        generator.standard_normal((given + 1, width), np.float32) / given**0.5
        for given, width in pairwise((features.shape[1], *widths))
    ]
    moments = [np.zeros((2, *layer.shape), np.float32) for layer in layers]
    jitter = noise * generator.standard_normal((8 * _BATCH, features.shape[1]), np.float32)
    for step in range(1, steps + 1):
        batch, start = batches[step - 1], chance.below(7 * _BATCH)
        *inputs, scores = activations(layers, features[batch] + jitter[start : start + _BATCH])
        error = softmax(scores)
        error[np.arange(_BATCH), rows.classes[batch]] -= 1
        error /= _BATCH
        rate = _RATE * min(step / 300, 1 - step / steps)
        for layer, given, (first, second) in reversed(list(zip(layers, inputs, moments, strict=True))):
            gradient = np.vstack((given.T @ error, error.sum(axis=0)))
            error = (error @ layer[:-1].T) * (given > 0)
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient**2 - second)
            layer -= rate * (first / (np.sqrt(second) + 1e-7) + _DECAY * layer)
    layers[0][:-1] /= spread[:, None]
    layers[0][-1] -= mean @ layers[0][:-1]
    return layers
