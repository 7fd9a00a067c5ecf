"""An operator's words, put into a reading by where they stand, however that reading divides the page."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from inkwise.model.box import Box
from inkwise.model.edits import Correction
from inkwise.model.reading import Line, Reading, Word
from inkwise.model.scripts import advance, is_right_to_left, is_unspaced
from inkwise.overrides.places import is_same_box

_WIDEST_GAP = 3  # line heights between a line and an added word that still belongs to it


def corrected(reading: Reading, corrections: Iterable[Correction]) -> Reading:
    """Applies the corrections in order, so that a later one wins."""
    lines = list(reading.lines)
    for correction in corrections:
        if correction.box.area:
            _put(lines, correction.box, correction.text, reading.turn)
    return reading.model_copy(update={"lines": tuple(lines)})


def text_in(reading: Reading, box: Box) -> str:
    """What a correction in that box would replace."""
    index, span = _covered(reading.lines, box, reading.turn)
    return Line(words=reading.lines[index].words[span.start : span.stop]).text if span else ""


def _put(lines: list[Line], box: Box, text: str, turn: int) -> None:
    index, span = _covered(lines, box, turn)
    if not span and not text:
        return
    if not span:
        if (gap := _gap_for(lines, box, turn)) is None:
            _add_line(lines, box, text, turn)
            return
        index, span = gap
    line = lines[index]
    replaced = line.words[span.start : span.stop]
    neighbour = min(line.words, key=lambda word: _distance(word.box, box))
    words = _words(text, box, _turn_of(line, turn, text), replaced, neighbour)
    if words and span.start:
        is_joined = replaced[0].joined if replaced else _join(line.words[span.start - 1].text, text)
        words[0] = words[0].model_copy(update={"joined": is_joined})
    if remaining := _spliced(line.words, span, words):
        lines[index] = line.model_copy(update={"words": remaining})
    else:
        del lines[index]


def _spliced(words: Sequence[Word], span: range, new: Sequence[Word]) -> tuple[Word, ...]:
    """Replaces a span of words. The next word stays `joined` only if no space stood before it."""
    before, gone, after = (
        [*words[: span.start], *new],
        words[span.start : span.stop],
        list(words[span.stop :]),
    )
    if after and not (gone and new):
        if new:
            is_joined = _join(new[-1].text, after[0].text)
        else:
            is_joined = bool(before) and gone[0].joined and after[0].joined
        after[0] = after[0].model_copy(update={"joined": is_joined})
    return (*before, *after)


def _join(first: str, second: str) -> bool:
    return is_unspaced(first[-1:]) and is_unspaced(second[:1])


def _words(
    text: str, box: Box, turn: int, replaced: Sequence[Word] = (), neighbour: Word | None = None
) -> list[Word]:
    """The text's words, which share the box by their lengths and take the neighbour's table column."""
    texts, level = text.split(), _turned(box, turn)
    others = [replaced[0].text, *replaced[0].alternatives] if len(replaced) == len(texts) == 1 else []
    starts = [0, *accumulate(advance(each) + 1 for each in texts)]
    unit = level.w / max(1, starts[-1] - 1)
    spans = [(round(start * unit), round((end - 1) * unit)) for start, end in pairwise(starts)]
    return [
        (neighbour or Word(text=each, box=box, confidence=1)).model_copy(
            update={
                "text": each,
                "box": _turned(Box(level.x + left, level.y, max(1, right - left), level.h), -turn),
                "confidence": 1.0,
                "joined": False,
                "corrected": True,
                "alternatives": tuple(other for other in dict.fromkeys(others) if other != each),
            }
        )
        for each, (left, right) in zip(texts, spans, strict=True)
    ]


def _covered(lines: Sequence[Line], box: Box, turn: int) -> tuple[int, range]:
    """The index of the line under the box, and the span of its words that the box covers."""
    most, found = 0, (0, range(0))
    for index, line in enumerate(lines):
        touched = {n: word.box for n, word in enumerate(line.words) if word.box.intersection(box).area}
        if same := [n for n, other in touched.items() if is_same_box(other, box)]:
            return index, range(same[0], same[0] + 1)
        along = _turn_of(line, turn) if touched else 0
        held = [n for n, other in touched.items() if _holds(_turned(box, along), _turned(other, along))]
        if (area := sum(touched[n].intersection(box).area for n in held)) > most:
            most, found = area, (index, range(held[0], held[-1] + 1))
    return found


def _holds(box: Box, word: Box) -> bool:
    return _is_in_row(box, word) and 2 * box.intersection(word).w > word.w


def _is_in_row(one: Box, other: Box) -> bool:
    return 2 * (min(one.bottom, other.bottom) - max(one.y, other.y)) > min(one.h, other.h)


def _gap_for(lines: Sequence[Line], box: Box, turn: int) -> tuple[int, range] | None:
    """Where to insert a word: beside the nearest word of its row, or None if that is far."""
    gaps = []
    for index, line in enumerate(lines):
        along = _turn_of(line, turn)
        new = _turned(box, along)
        for number, word in enumerate(line.words):
            old = _turned(word.box, along)
            distance = max(old.x - new.right, new.x - old.right)
            if _is_in_row(new, old) and distance < _WIDEST_GAP * max(new.h, old.h):
                gaps.append((distance, index, number + (new.x + new.right > old.x + old.right)))
    if not gaps:
        return None
    _, index, number = min(gaps)
    return index, range(number, number)


def _add_line(lines: list[Line], box: Box, text: str, turn: int) -> None:
    """Adds the text as a line, before or after the nearest one and in its paragraph."""
    if not lines:
        lines.append(Line(words=tuple(_words(text, box, (turn + 180 * is_right_to_left(text)) % 360))))
        return
    index = min(range(len(lines)), key=lambda n: _distance(lines[n].box, box))
    near = lines[index]
    along = _turn_of(near, turn, text)
    down = (turn + 270 * _is_column(near, turn)) % 360  # lines follow downwards also when read from the right
    new, old = _turned(box, down), _turned(near.box, down)
    is_after = _turned(box, along).x > _turned(near.box, along).x if _is_in_row(new, old) else new.y > old.y
    lines.insert(index + is_after, near.model_copy(update={"words": tuple(_words(text, box, along))}))


def _distance(one: Box, other: Box) -> int:
    across = max(0, one.x - other.right, other.x - one.right)
    down = max(0, one.y - other.bottom, other.y - one.bottom)
    return across**2 + down**2


def _turn_of(line: Line, turn: int, added: str = "") -> int:
    """The clockwise turn of the image after which the line's words follow from left to right."""
    if _is_column(line, turn):
        return (turn + 270) % 360
    return (turn + 180 * is_right_to_left(line.text + added)) % 360


def _is_column(line: Line, turn: int) -> bool:
    upright = _turned(line.box, turn)
    return len(line.text) > 1 and upright.h > 1.5 * upright.w and is_unspaced(line.text)


def _turned(box: Box, clockwise: int) -> Box:
    """Turns the box about the origin, so that no frame is needed."""
    for _ in range(clockwise // 90 % 4):
        box = Box(-box.bottom, box.x, box.h, box.w)
    return box
