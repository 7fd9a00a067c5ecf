"""Trains the network: python -m training WORK CORPUS... Run again, it goes on from its last round."""

import argparse
import hashlib
import os
import time
from pathlib import Path
from typing import NamedTuple

import cv2
import torch

from benchmarks.corpus import load_corpus
from training.batches import STEPS_PER_ROUND, Batches
from training.losses import losses
from training.muon import Muon
from training.network import Network, export
from training.real_pages import labelled

_WARM_UP = 60  # steps
_COOL_DOWN = 0.6  # of a stage's steps


class Stage(NamedTuple):
    rounds: int
    muon_rate: float
    adam_rate: float
    reading: float = 0  # beside the pixels' loss; at 0.08 the two gradients are about as large


# The reading's gradient is noisy. At the first stage's rates it leaves the network worse at everything.
_STAGES = (Stage(52, 0.012, 0.003), Stage(12, 0.004, 0.001, 0.07), Stage(6, 0.003, 0.001, 0.07))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("work", type=Path, help="folder for the labels, the checkpoint and the weights")
    parser.add_argument("corpora", type=Path, nargs="+", help="folders of SET/SOURCE.json and pages")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    # One thread, so that sums keep their order and a run can be repeated.
    os.environ["OMP_THREAD_LIMIT"] = "1"
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)

    samples = [one for folder in arguments.corpora for one in load_corpus(folder) if one.is_trained_on]
    if not samples:
        raise SystemExit("no set's SOURCE.json gives CC BY or the public domain as its licence")
    print(f"{len(samples)} real pages of {', '.join(sorted({sample.set_name for sample in samples}))}")
    pages = [labelled(sample, arguments.work / "labels") for sample in samples]
    torch.manual_seed(arguments.seed)
    network: Network = Network().to(memory_format=torch.channels_last)
    for number, stage in enumerate(_STAGES, 1):
        seed = len(_STAGES) * arguments.seed + number
        checkpoint = arguments.work / f"seed-{arguments.seed}-stage-{number}.pt"
        _train(network, stage, Batches(seed, pages), checkpoint, seed)
    draft = arguments.work / "draft.onnx"
    export(network, draft)
    print(draft.replace(draft.with_stem(f"ink-{hashlib.sha256(draft.read_bytes()).hexdigest()[:8]}")))


def _train(network: Network, stage: Stage, batches: Batches, checkpoint: Path, seed: int) -> None:
    hidden = {
        name: kernel
        for name, kernel in network.named_parameters()
        if kernel.ndim == 4 and not name.startswith("head")
    }
    muon = Muon(hidden.values())
    adam = torch.optim.Adam(value for name, value in network.named_parameters() if name not in hidden)
    rounds, done = stage.rounds, 0
    if checkpoint.exists():
        done, weights, muon.velocities, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        adam.load_state_dict(moments)

    steps = rounds * STEPS_PER_ROUND
    for number in range(done, rounds):
        started, total = time.process_time(), torch.zeros(2)
        torch.manual_seed(seed * rounds + number)
        for step, batch in enumerate(batches.of_round(number), number * STEPS_PER_ROUND):
            pace = min((step + 1) / _WARM_UP, 1, (steps - step) / (_COOL_DOWN * steps))
            network.zero_grad()
            pixels, reading = losses(network, batch, reads=bool(stage.reading))
            (pixels + stage.reading * reading).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
            adam.param_groups[0]["lr"] = pace * stage.adam_rate
            adam.step()
            muon.step(pace * stage.muon_rate)
            total += torch.stack([pixels, reading]).detach() / STEPS_PER_ROUND
        draft = checkpoint.with_suffix(".part")
        torch.save((number + 1, network.state_dict(), muon.velocities, adam.state_dict()), draft)
        draft.replace(checkpoint)
        seconds = time.process_time() - started
        figures = f"pixels {total[0]:.4f}, reading {total[1]:.3f}, {seconds:.0f} s"
        print(f"{checkpoint.stem}, round {number + 1} of {rounds}: {figures}", flush=True)


if __name__ == "__main__":
    main()
