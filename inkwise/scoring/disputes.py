"""The words of one reading that are probably wrong."""

from collections.abc import Sequence

from inkwise.model.reading import Line, Reading
from inkwise.scoring.accuracy import WordScores
from inkwise.scoring.alignment import Scored, line_up, stretches
from inkwise.scoring.evidence import parts
from inkwise.scoring.voting import merit

_CREDIBLE = 0.55  # the chance of other words in their place
_DOUBTFUL = 0.5  # their own chance
_BREAK_EVEN = 0.45  # a word's chance, under which it costs more than it adds


def disputes(readings: Sequence[Reading], scores: Sequence[WordScores]) -> list[tuple[Line, slice]]:
    """Lines of the first reading, each with a run of its words. What another reading corrects comes first."""
    corrected, doubtful = [], []
    for row in line_up(readings, scores):
        for stretch in [] if row.line.is_column else stretches(row):
            own, best = stretch.get(0, []), max(stretch.values(), key=merit)
            if places := [row.line.words.index(word) for word, _ in own]:
                dispute = row.line, slice(min(places), max(places) + 1)
                if _parts(best) != _parts(own) and _mean_chance(best) >= _CREDIBLE:
                    corrected.append(dispute)
                elif _mean_chance(own) < _DOUBTFUL and len("".join(_parts(own))) > 2:
                    doubtful.append(dispute)
    return corrected + doubtful


def worth(words: Sequence[Scored]) -> float:
    """What they add to a page's accuracy, in words."""
    return sum((chance - _BREAK_EVEN) * len(parts(word.text)) for word, chance in words)


def _parts(words: Sequence[Scored]) -> tuple[str, ...]:
    return tuple(part for word, _ in words for part in parts(word.text))


def _mean_chance(words: Sequence[Scored]) -> float:
    chances = [chance for word, chance in words if parts(word.text)]
    return sum(chances) / max(1, len(chances))
