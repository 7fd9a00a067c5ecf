"""Joins the boxes that a text detector finds (Wu and Manmatha's text chips) into lines."""

import numpy as np

from inkwise.model.box import Box


def joined_into_lines(runs: list[Box]) -> list[Box]:
    """Joins runs of like height that stand side by side. Lines come from the top down."""
    finished: list[Box] = []
    growing: list[Box] = []
    for run in sorted(runs):
        finished += [line for line in growing if run.x - line.right > line.h]
        growing = [line for line in growing if run.x - line.right <= line.h]
        for index, line in enumerate(growing):
            if min(line.bottom, run.bottom) - max(line.y, run.y) >= 0.55 * max(line.h, run.h):
                growing[index] = line.union(run)
                break
        else:
            growing.append(run)
    return sorted(_without_fragments(finished + growing), key=lambda line: (line.y, line.x))


def _without_fragments(lines: list[Box]) -> list[Box]:
    """Drops each box that lies mostly within a larger one, such as a line's serifs found on their own."""
    size = max((line.bottom for line in lines), default=0), max((line.right for line in lines), default=0)
    covered = np.zeros(size, bool)
    kept = []
    for line in sorted(lines, key=lambda line: -line.area):
        if np.count_nonzero(covered[line.slices]) < 0.7 * line.area:
            covered[line.slices] = True
            kept.append(line)
    return kept
