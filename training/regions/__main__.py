"""Trains the map of regions: python -m training.regions WEIGHTS CORPUS..."""

import argparse
import time
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from benchmarks.corpus import load_corpus
from inkwise.analysis.region_map import CELLS, PLANES
from training.chance import Chance
from training.muon import Muon
from training.regions.faces import BED
from training.regions.network import Network, export
from training.regions.scenes import example
from training.regions.sources import Sources, load_sources

_BATCH = 12
_MUON_RATE, _ADAM_RATE = 0.016, 0.004
_WARM_UP, _REPORT = 40, 500  # steps
_COOL_DOWN = 0.8  # of the steps
_DICE_WEIGHT, _DICE_FLOOR = 0.15, 200  # the floor is in cells


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.regions", description=__doc__)
    parser.add_argument("weights", type=Path, help="the ONNX file to write")
    parser.add_argument("corpora", type=Path, nargs="+", help="folders of SET/SOURCE.json and pages")
    parser.add_argument("--without", nargs="*", default=[], help="pages with a picture, each as SET/NAME")
    parser.add_argument("--root", type=Path, default=Path("/"), help="where the photographs' packages are")
    parser.add_argument("--pages", type=int, default=8500, help="how many to compose")
    parser.add_argument("--steps", type=int, default=9000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    # One thread, so that sums keep their order and a run can be repeated.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)

    samples = [one for folder in arguments.corpora for one in load_corpus(folder) if one.is_trained_on]
    samples = [one for one in samples if one.name not in arguments.without]
    if not samples:
        raise SystemExit("no set's SOURCE.json gives CC BY or the public domain as its licence")
    print(f"{len(samples)} real pages of {', '.join(sorted({sample.set_name for sample in samples}))}")
    examples = _composed(load_sources(samples, arguments.root), arguments.pages, arguments.seed)
    torch.manual_seed(arguments.seed)
    network: Network = Network().to(memory_format=torch.channels_last)
    _train(network, examples, arguments.steps, arguments.weights)


def _composed(sources: Sources, count: int, seed: int) -> Tensor:
    """For each page, its planes and then its truth."""
    examples = np.empty((count, PLANES + 4, CELLS, CELLS), np.uint8)
    for number in range(count):
        examples[number] = np.concatenate(example(Chance(seed, number), sources))
    print(f"{count} pages composed, {time.process_time():.0f} s", flush=True)
    return torch.from_numpy(examples)


def _train(network: Network, examples: Tensor, steps: int, weights: Path) -> None:
    """Writes the weights as it goes, so that a run can be looked at before it ends."""
    hidden = {
        name: kernel
        for name, kernel in network.named_parameters()
        if kernel.ndim == 4 and not name.startswith("head")
    }
    muon = Muon(hidden.values())
    adam = torch.optim.Adam(value for name, value in network.named_parameters() if name not in hidden)
    total = torch.zeros(3)
    for step in range(steps):
        batch = torch.stack([_turned(examples[index]) for index in torch.randint(len(examples), (_BATCH,))])
        planes = batch[:, :PLANES].contiguous(memory_format=torch.channels_last)
        losses = _losses(network(planes), batch[:, PLANES:] / 255)
        network.zero_grad()
        losses.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        pace = min((step + 1) / _WARM_UP, 1, (steps - step) / (_COOL_DOWN * steps))
        adam.param_groups[0]["lr"] = pace * _ADAM_RATE
        adam.step()
        muon.step(pace * _MUON_RATE)
        total += losses.detach()
        if (steps - step - 1) % _REPORT == 0:
            figures = "bed {:.4f}, picture {:.4f}, dark ground {:.4f}".format(
                *(total / min(step + 1, _REPORT))
            )
            print(f"step {step + 1} of {steps}: {figures}, {time.process_time():.0f} s", flush=True)
            total.zero_()
            export(network, weights)
            network.train()


def _turned(example: Tensor) -> Tensor:
    """One of its eight turns and mirror images."""
    way = int(torch.randint(8, ()))
    example = example.flip([axis for axis in (1, 2) if way & axis])
    return example.transpose(1, 2) if way & 4 else example


def _losses(logits: Tensor, truth: Tensor) -> Tensor:
    """For each class, cross-entropy and a Dice loss, which makes a small region count like a large one."""
    losses = binary_cross_entropy_with_logits(logits, truth[:, :3], reduction="none")
    losses[:, BED] *= truth[:, 3]
    found = logits.sigmoid() * torch.cat([truth[:, 3:], torch.ones_like(truth[:, 1:3])], 1)
    shared, both = (found * truth[:, :3]).sum((2, 3)), (found + truth[:, :3]).sum((2, 3))
    dice = 1 - (2 * shared + _DICE_FLOOR) / (both + _DICE_FLOOR)
    return losses.mean((0, 2, 3)) + _DICE_WEIGHT * dice.mean(0)


if __name__ == "__main__":
    main()
