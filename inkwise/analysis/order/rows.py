"""The phrases of a column as rows, and the tables among them."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from statistics import median

from inkwise.analysis.order.gaps import SAME_ROW
from inkwise.analysis.order.phrases import Phrase


class Row:
    def __init__(self, phrases: list[Phrase], is_wrapped: bool = False) -> None:
        self.is_wrapped = is_wrapped  # whether it goes on with the cells of the row before
        self.phrases = sorted(phrases, key=lambda phrase: phrase.left)
        main = max(phrases, key=lambda phrase: len(phrase.text))
        self.left, self.right = self.phrases[0].left, max(phrase.right for phrase in phrases)
        self.y, self.size, self.bulk = main.y, main.size, main.bulk
        self.text = " ".join(phrase.text for phrase in self.phrases)


def rows_of(phrases: list[Phrase]) -> list[Row]:
    """Groups phrases into rows. The closest pairs join first, unless one lies above the other."""
    ordered = sorted(phrases, key=lambda phrase: phrase.y)
    links = []
    for at, one in enumerate(ordered):
        for other in ordered[at + 1 :]:
            if other.y - one.y > 2 * one.size:
                break
            if _is_level(one, other):
                links.append(
                    (other.y - one.y + max(one.left - other.right, other.left - one.right) / 50, one, other)
                )
    row_of = {phrase: [phrase] for phrase in ordered}
    for _, one, other in sorted(links, key=lambda link: link[0]):
        first, second = row_of[one], row_of[other]
        if first is not second and not any(_is_stacked(a, b) for a in first for b in second):
            first += second
            row_of.update(dict.fromkeys(second, first))
    rows = {id(row): row for row in row_of.values()}.values()
    return sorted(map(Row, rows), key=lambda row: row.y)


def _is_level(one: Phrase, other: Phrase) -> bool:
    return abs(one.y - other.y) < SAME_ROW * max(one.size, other.size)


def _is_stacked(one: Phrase, other: Phrase) -> bool:
    overlap = min(one.right, other.right) - max(one.left, other.left)
    return overlap > min(1.5 * one.size, one.width / 2, other.width / 2) or abs(one.y - other.y) > max(
        one.size, other.size
    )


def tables(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """Runs of rows with several cells, and the lines among them that keep to one column."""
    start = 0
    while start < len(rows):
        last = start  # of the rows with several cells
        for at in range(start + 1, len(rows) if rows[start].phrases[1:] else 0):
            if not _goes_on(rows[start:at], rows[last : at + 1]):
                break
            last = at if rows[at].phrases[1:] else last
        end = last + 1
        if last > start:
            while rows[end:] and rows[end].phrases[0].before and _share_a_gap(rows[last : end + 1]):
                end += 1
            yield start, end
        start = end


def _goes_on(table: list[Row], since: list[Row]) -> bool:
    """Whether the table takes in the last row of `since`, which starts at its last row of cells."""
    row, pitches = since[-1], [lower.y - upper.y for upper, lower in pairwise(table)]
    is_near = row.y - table[-1].y < (2.6 * median(pitches) if pitches[2:] else 6 * row.size)
    spanned = sum(cell.left < row.phrases[0].core[1] and row.left < cell.right for cell in since[0].phrases)
    lone = sum(not each.phrases[0].before for each in since[1:-1])
    return is_near and spanned < 3 and lone < 3 and _share_a_gap(since)


def _share_a_gap(rows: list[Row]) -> bool:
    """Whether a white strip runs down them, with text of the first on both sides."""
    spans = sorted(phrase.core for row in rows for phrase in row.phrases)
    reaches = accumulate((right for _, right in spans), max)
    return any(
        reach < left and rows[0].left < left and reach < rows[0].right
        for reach, (left, _) in zip(reaches, spans[1:], strict=False)
    )


def table_rows(rows: list[Row]) -> Iterator[Row]:
    """A table's rows, with their columns numbered. Cells of several lines are each read whole."""
    _number_columns(rows)
    groups: list[list[Row]] = []
    for band in _bands(rows):
        if _is_centred(band):
            groups.append(band)
            continue
        for row in band:
            if not (groups and _wraps(groups[-1], row)):
                groups.append([])
            groups[-1].append(row)
    for group in groups:
        lines = [row.phrases for row in group]
        cells = sorted((cell for line in lines for cell in line), key=lambda cell: cell.column)
        if len({one.column for one, other in pairwise(cells) if one.column == other.column}) > 1:
            lines = [[cell] for cell in cells]
        yield from (Row(line, is_wrapped=at > 0) for at, line in enumerate(lines))


def _bands(rows: list[Row]) -> Iterator[list[Row]]:
    """Groups the rows that are too close for another to fit between them."""
    starts = [at for at in range(1, len(rows)) if rows[at].y - rows[at - 1].y > 2.2 * rows[at].size]
    return (rows[start:end] for start, end in pairwise([0, *starts, len(rows)]))


def _is_centred(band: list[Row]) -> bool:
    """Whether it is one row of cells with a few centred lines each, like a chart's boxes."""
    cells = sorted((cell for row in band for cell in row.phrases), key=lambda cell: cell.column)
    stacked = [(one, other) for one, other in pairwise(cells) if one.column == other.column]
    return (
        len(band) <= 4
        and any(abs(one.left - other.left) > one.size for one, other in stacked)
        and all(abs(one.left + one.right - other.left - other.right) < 2 * one.size for one, other in stacked)
        and all(3 * cell.letters > len(cell.text) for row in band[:2] for cell in row.phrases)
        and all(other.y - one.y < 1.8 * max(one.size, other.size) for one, other in stacked)
    )


def _wraps(group: list[Row], row: Row) -> bool:
    """Whether it goes on with a cell's text, and begins no cell anew."""
    taken = {cell.column for each in group for cell in each.phrases}
    is_anew = any(cell.column in taken and not (cell.before or cell.letters > 20) for cell in row.phrases)
    return any(cell.before in group[-1].phrases for cell in row.phrases) and not is_anew


def _number_columns(rows: list[Row]) -> None:
    """Columns are parted at the fewest places that leave a border between all neighbouring cells."""
    gaps = sorted((other.core[0], one.core[1]) for row in rows for one, other in pairwise(row.phrases))
    borders: list[tuple[float, float]] = []
    for end, start in gaps:
        if borders and start <= borders[-1][1]:
            borders[-1] = max(start, borders[-1][0]), borders[-1][1]
        else:
            borders.append((start, end))
    for cell in (cell for row in rows for cell in row.phrases):
        cell.column = sum(1 for start, end in borders if start <= cell.core[0] and end < cell.core[1])
