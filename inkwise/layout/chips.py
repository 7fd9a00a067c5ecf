"""Text chips: the boxes that a text detector hands on."""

from inkwise.geometry import Box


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
    return sorted(finished + growing, key=lambda line: (line.y, line.x))
