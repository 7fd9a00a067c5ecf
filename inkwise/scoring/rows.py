"""A detector gives a table's cells one by one, and a reader takes them row by row."""

from inkwise.model.reading import Line, Reading

_WIDEST_CELL = 12  # times its height; a longer line belongs to a column of text


def in_rows(reading: Reading) -> Reading:
    """Each short line joins the one to its left that is most nearly level with it."""
    rows: list[list[Line]] = []
    for line in sorted(reading.lines, key=lambda line: line.box.x):
        level = [row for row in rows if _step(row[-1], line) < 0.6 and _is_cell(row[-1]) and _is_cell(line)]
        if level:
            min(level, key=lambda row: _step(row[-1], line)).append(line)
        else:
            rows.append([line])
    rows.sort(key=lambda row: row[0].box.y + row[0].box.h / 2)
    return Reading(
        lines=tuple(Line(words=tuple(word for cell in row for word in cell.words)) for row in rows)
    )


def _is_cell(line: Line) -> bool:
    return line.box.w <= _WIDEST_CELL * line.box.h


def _step(left: Line, right: Line) -> float:
    """From the middle of one to that of the other, in their heights."""
    one, other = left.box, right.box
    return abs(one.y + one.h / 2 - other.y - other.h / 2) / max(one.h, other.h, 1)
