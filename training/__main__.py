"""Trains the network: python -m training WORK CORPUS... Run again, it goes on from its last round."""

import argparse
import hashlib
import os
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import cv2
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from benchmarks.corpus import load_corpus
from training.batches import STEPS_PER_ROUND, Batch, Batches
from training.export import export
from training.lessons import BROAD, SHOW_THROUGH
from training.losses import losses
from training.muon import Muon
from training.network import Network, first_version
from training.real_pages import RealPage, labelled

_STAGES = (
    (BROAD, 52, 1),
    (SHOW_THROUGH, 10, 0.35),
)  # each one's lessons, its rounds, and its share of the rates
# The reading's gradient is noisy. At higher rates it leaves the network worse at everything.
_MUON_RATE, _ADAM_RATE = 0.003, 0.001
_READING = 0.07  # beside the pixels' loss; at 0.08 the two gradients are about as large
_WARM_UP = 60  # steps
_COOL_DOWN = 0.5  # of a stage's steps
_AVERAGED = 400  # steps, about, over which the kept weights are a mean
_MEASURED_SHEETS = 48  # for the ranges of the layers' values


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("work", type=Path, help="folder for the labels, the checkpoint and the weights")
    parser.add_argument("corpora", type=Path, nargs="+", help="folders of SET/SOURCE.json and pages")
    parser.add_argument("--seed", type=int, default=2)
    arguments = parser.parse_args()
    # One thread, so that sums keep their order and a run can be repeated.
    os.environ["OMP_THREAD_LIMIT"] = "1"
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)

    samples = [one for folder in arguments.corpora for one in load_corpus(folder) if one.is_trained_on]
    if not samples:
        raise SystemExit("no set's SOURCE.json gives CC BY, CC0 or the public domain as its licence")
    print(f"{len(samples)} real pages of {', '.join(sorted({sample.set_name for sample in samples}))}")
    pages = [labelled(sample, arguments.work / "labels") for sample in samples]
    checkpoint = arguments.work / f"seed-{arguments.seed}.pt"
    network = _trained(pages, checkpoint, arguments.seed)
    draft = arguments.work / "draft.onnx"
    export(network, torch.from_numpy(Batches(arguments.seed, pages).planes(_MEASURED_SHEETS)), draft)
    print(draft.replace(draft.with_stem(f"ink-{hashlib.sha256(draft.read_bytes()).hexdigest()[:8]}")))


def _trained(pages: list[RealPage], checkpoint: Path, seed: int) -> Network:
    """The mean of the last steps' weights."""
    network: Network = first_version().to(memory_format=torch.channels_last)
    hidden = {
        name: kernel
        for name, kernel in network.named_parameters()
        if kernel.ndim == 4 and not name.startswith("head")
    }
    muon = Muon(hidden.values())
    adam = torch.optim.Adam(value for name, value in network.named_parameters() if name not in hidden)
    mean = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(1 - 1 / _AVERAGED))
    done = 0
    if checkpoint.exists():
        done, weights, means, muon.velocities, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        mean.load_state_dict(means)
        adam.load_state_dict(moments)

    for number, (batches, paces) in islice(enumerate(_rounds(pages, seed)), done, None):
        started, total = time.process_time(), torch.zeros(2)
        torch.manual_seed(1000 * seed + number)
        for batch, pace in zip(batches, paces, strict=True):
            network.zero_grad()
            pixels, reading = losses(network, batch)
            (pixels + _READING * reading).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
            adam.param_groups[0]["lr"] = pace * _ADAM_RATE
            adam.step()
            muon.step(pace * _MUON_RATE)
            mean.update_parameters(network)
            total += torch.stack([pixels, reading]).detach() / STEPS_PER_ROUND
        draft = checkpoint.with_suffix(".part")
        state = network.state_dict(), mean.state_dict(), muon.velocities, adam.state_dict()
        torch.save((number + 1, *state), draft)
        draft.replace(checkpoint)
        figures = f"pixels {total[0]:.4f}, reading {total[1]:.3f}, {time.process_time() - started:.0f} s"
        print(f"round {number + 1}: {figures}", flush=True)
    network.load_state_dict(mean.module.state_dict())
    return network


def _rounds(pages: list[RealPage], seed: int) -> Iterator[tuple[Iterator[Batch], list[float]]]:
    """Yields each round's batches, and each step's share of the rates."""
    for stage, (course, rounds, share) in enumerate(_STAGES):
        batches, steps = Batches(seed + stage, pages, course), rounds * STEPS_PER_ROUND
        paces = [
            share * min((step + 1) / _WARM_UP, 1, (steps - step) / (_COOL_DOWN * steps))
            for step in range(steps)
        ]
        for number in range(rounds):
            yield batches.of_round(number), paces[number * STEPS_PER_ROUND :][:STEPS_PER_ROUND]


if __name__ == "__main__":
    main()
