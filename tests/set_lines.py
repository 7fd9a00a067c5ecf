"""Pages as a detector would give their lines, set without drawing or reading them."""

import math
import textwrap

from inkwise.model.box import Box
from inkwise.model.reading import Line, Word

LETTER, HEIGHT, PITCH = 10, 20, 28
BRIDGE = (
    "The old bridge at the mill was closed on Friday after the river rose above the second arch, and farmers "
    "now drive their carts round by the ford, which adds an hour to the journey in each direction."
)
FERRY = (
    "Until the masons have sent in their prices a ferry will carry children to school each morning, and will "
    "bring them home again before dark, whatever the weather may be."
)
HERRING = (
    "Along the coast the herring came early this year, and every boat in the harbour has been out twice a "
    "day, so that salt is running short and the curers have sent a wagon inland for more of it. Prices at "
    "the auction remain steady, because buyers from the city took nearly everything that was offered to them."
)
STATEMENT = [
    ["Date", "Details", "Amount", "Balance"],
    ["03 May", "Grocer on the quay", "-64.27", "54.13"],
    ["05 May", "Monthly rent", "-710.00", "-655.87"],
    ["09 May", "Wages", "", "764.13"],
    ["11 May", "Bank charge", "-1.10", "763.03"],
]


def line(text, x, y, scale=1.0, width=None):
    """Justified to `width`, if one is given."""
    texts, words = text.split(), []
    spare = width - scale * LETTER * len("".join(texts)) if width else 0
    space = spare / (len(texts) - 1) if width else 0.6 * scale * LETTER
    for word in texts:
        end = x + scale * LETTER * len(word)
        words.append(Word(text=word, box=Box.between(x, y, end, y + scale * HEIGHT), confidence=0.9))
        x = end + space
    return Line(words=tuple(words))


def sideways(text, x, foot):
    """It runs upwards."""
    boxes = ((word, word.box) for word in line(text, 0, 0).words)
    return Line(words=tuple(w.model_copy(update={"box": Box(x, foot - b.right, b.h, b.w)}) for w, b in boxes))


def column(paragraphs, x, y, letters=40, scale=1.0, justified=True):
    """Each paragraph begins with an indent."""
    lines = []
    for text in paragraphs:
        rows = textwrap.wrap(text, letters, initial_indent="   ")
        for at, row in enumerate(rows):
            indent = 0 if at else 3 * LETTER * scale
            is_full = justified and at + 1 < len(rows)
            width = scale * LETTER * (letters - 2) - indent if is_full else None
            lines.append(line(row, x + indent, y + scale * PITCH * len(lines), scale, width))
    return lines


def table(rows, y, lefts=(100, 220, 520, 660), pitch=1.5 * PITCH):
    """A cell may have several lines."""
    lines = []
    for row in rows:
        for cell, x in zip(row, lefts, strict=False):
            lines += [line(text, x, y + PITCH * at) for at, text in enumerate(cell.splitlines())]
        y += pitch + PITCH * max(cell.count("\n") for cell in row)
    return lines


def news(gutter=30):
    return [
        line("12", 100, 40),
        line("THE VALLEY POST", 700, 40, 0.8),
        line("News from the valley and coast", 230, 110, 1.9),
        *column([BRIDGE, FERRY], 100, 190),
        *column([HERRING], 480 + gutter, 190),
    ]


def warped(lines, degrees=0.0, sag=0.0):
    """Turned about the page's middle, with its lines sagging by up to `sag` pixels at the right."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def place(box):
        corners = [
            (x - 500, y - 400 + sag * (x / 1000) ** 2 * (0.5 + y / 1000))
            for x in (box.x, box.right)
            for y in (box.y, box.bottom)
        ]
        xs, ys = zip(*((600 + x * cos - y * sin, 500 + x * sin + y * cos) for x, y in corners), strict=True)
        return Box.between(min(xs), min(ys), max(xs), max(ys))

    return moved(lines, place)


def moved(lines, place):
    return [
        Line(words=tuple(w.model_copy(update={"box": place(w.box)}) for w in each.words)) for each in lines
    ]
