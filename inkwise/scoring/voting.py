"""Votes one text out of several readings of a page."""

from collections.abc import Sequence

from inkwise.model.reading import Line, Reading, Word
from inkwise.scoring.accuracy import WordScores, letter_count
from inkwise.scoring.alignment import AlignedLine, Scored, line_up, stretches
from inkwise.scoring.evidence import parts
from inkwise.scoring.noise import is_noise

_LEAST_CHANCE = 0.5  # a less likely word costs more accuracy than it adds
_LONG_WORD = 4  # letters
_LEAST_CHANCE_IF_LONG, _LEAST_CHANCE_IF_SHORT = 0.08, 0.35


def vote(readings: Sequence[Reading], scores: Sequence[WordScores]) -> Reading:
    lines = ((_elect(row, len(readings)), row.line.paragraph) for row in line_up(readings, scores))
    return Reading(lines=tuple(Line(words=words, paragraph=paragraph) for words, paragraph in lines if words))


def _elect(row: AlignedLine, voters: int) -> tuple[Word, ...]:
    """Splits the line where no reading has a word, and takes the likeliest reading of each stretch."""
    if row.line.is_column or any(word.joined for word in row.line.words):
        return _elect_whole(row, voters)
    elected: list[Scored] = []
    for stretch in stretches(row):
        best = _in_the_first_boxes(max(stretch.values(), key=merit), stretch)
        is_seen = 2 * len(stretch) > voters
        elected += (one for one in best if _belongs(one, is_seen, merit(best) > 0))
    elected = [one for one in elected if not _is_a_piece(one[0], [word for word, _ in elected])]
    return () if is_noise(elected) else tuple(_in_written_order([word for word, _ in elected], row.line))


def _is_a_piece(word: Word, line: list[Word]) -> bool:
    """One reading may make a word of its own of what another has as the end of a longer one."""
    text = "".join(parts(word.text))
    wider = (
        other for other in line if other.box.w > word.box.w and text and text in "".join(parts(other.text))
    )
    return any(
        min(other.box.right, word.box.right) - max(other.box.x, word.box.x) > 0.6 * word.box.w
        for other in wider
    )


def _in_the_first_boxes(best: list[Scored], stretch: dict[int, list[Scored]]) -> list[Scored]:
    """The best reading of the page has the truest boxes, if it divides the words alike."""
    first = stretch[min(stretch)]
    if [len(word.text) for word, _ in first] != [len(word.text) for word, _ in best]:
        return best
    pairs = zip(best, first, strict=True)
    return [(word.model_copy(update={"box": other.box}), chance) for (word, chance), (other, _) in pairs]


def _belongs(scored: Scored, is_seen: bool, is_likely: bool) -> bool:
    """A long word that most readings have is there, even if it is misread. A short one may be a speck."""
    word, chance = scored
    if not parts(word.text):
        return is_seen
    if letter_count(word) >= _LONG_WORD:
        return is_likely or (is_seen and chance >= _LEAST_CHANCE_IF_LONG)
    return chance > _LEAST_CHANCE or ((is_seen or is_likely) and chance >= _LEAST_CHANCE_IF_SHORT)


def _elect_whole(row: AlignedLine, voters: int) -> tuple[Word, ...]:
    """A line without spaces has no gaps at which every reading can be cut."""
    readings: dict[int, list[Scored]] = {}
    for voter, word, chance in row.words:
        readings.setdefault(voter, []).append((word, chance))
    best = max(readings.values(), key=merit, default=[])
    return tuple(word for word, _ in best) if 2 * len(readings) > voters or merit(best) > 0 else ()


def merit(words: Sequence[Scored]) -> float:
    """By the letter, so that a word gains nothing by being split."""
    return sum((chance - _LEAST_CHANCE) * letter_count(word) for word, chance in words)


def _in_written_order(words: list[Word], line: Line) -> list[Word]:
    runs_leftwards = line.words[0].box.x > line.words[-1].box.right
    return words[::-1] if runs_leftwards else words
