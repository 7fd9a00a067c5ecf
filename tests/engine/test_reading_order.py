"""Lines that come unordered and in pieces are put in a reader's order."""

import random
import textwrap
from collections import Counter

import pytest

from inkwise.analysis.order import in_reading_order
from inkwise.model.box import Box
from inkwise.model.reading import Line, Word
from tests.set_lines import (
    BRIDGE,
    FERRY,
    HERRING,
    PITCH,
    STATEMENT,
    column,
    line,
    moved,
    news,
    sideways,
    table,
    warped,
)

NEWS = [
    ("page_number", "12"),
    ("running_head", "THE VALLEY POST"),
    ("heading", "News from the valley and coast"),
    ("text", BRIDGE),
    ("text", FERRY),
    ("text", HERRING),
]


def read(lines):
    return in_reading_order(random.Random(1).sample(lines, len(lines)))


def blocks(lines):
    return [(each[0].kind, " ".join(row.text for row in each)) for each in read(lines).paragraphs]


def cells(lines):
    rows = [row for row in read(lines).lines if row.kind == "table"]
    return [{cell.words[0].column: cell.text for cell in row.cells} for row in rows]


def torn(lines):
    """Every third line in two pieces."""
    cuts = random.Random(2)
    for at, whole in enumerate(lines):
        cut = cuts.randrange(len(whole.words)) if at % 3 == 0 else 0
        yield from (Line(words=words) for words in (whole.words[:cut], whole.words[cut:]) if words)


def merged(lines, rows):
    """The lines at these heights run across the gutter."""
    across = [[each for each in lines if each.box.y == y] for y in rows]
    kept = [each for each in lines if each.box.y not in rows]
    return kept + [Line(words=left.words + right.words) for left, right in across]


@pytest.mark.parametrize(("degrees", "sag"), [(0, 0), (2, 0), (-14, 0), (9, 0), (0, 90), (-5, -70)])
def test_columns_under_a_headline_on_a_slanted_or_curved_page(degrees, sag):
    lines = warped(list(torn(news())), degrees, sag)
    assert blocks(lines) == NEWS
    assert [row.text for row in read(lines).lines] == [row.text for row in news()]


@pytest.mark.parametrize(("gutter", "rows"), [(4, (1, 4, 5)), (30, range(8))])
def test_a_line_across_a_narrow_gutter_is_parted(gutter, rows):
    assert blocks(merged(news(gutter), [190 + PITCH * row for row in rows])) == NEWS


def test_a_headline_between_two_pairs_of_columns():
    lines = [
        *column([BRIDGE], 100, 100),
        *column([FERRY], 510, 100),
        line("Along our own coast", 330, 290, 2),
    ]
    lines += [*column([HERRING], 100, 360), *column([BRIDGE], 510, 360)]
    assert [text for _, text in blocks(lines)] == [BRIDGE, FERRY, "Along our own coast", HERRING, BRIDGE]


@pytest.mark.parametrize("degrees", [0, 3, -8])
def test_a_table_without_rules_is_read_row_by_row(degrees):
    assert cells(warped(table(STATEMENT, 100), degrees)) == [
        {at: cell for at, cell in enumerate(row) if cell} for row in STATEMENT
    ]


def test_a_table_beside_and_under_running_text_keeps_its_rows():
    lines = [
        *column([HERRING], 800, 95),
        *table(STATEMENT, 100),
        *table(STATEMENT, 480, (100, 400, 800, 1000)),
    ]
    rows = " ".join(cell for row in STATEMENT for cell in row if cell)
    assert blocks(lines) == [("table", rows), ("text", HERRING), ("table", rows)]


def test_cells_of_several_lines_are_read_whole():
    rows = [
        [
            f"{name} of the mill and\nall that belongs to\nthe same",
            f"{verb} by the council for\nthe use of everybody\nin the parish",
        ]
        for name, verb in (("Bridge", "Closed"), ("Ferry", "Hired"), ("Wagon", "Bought"))
    ]
    assert blocks(table(rows, 100, (100, 400), 2 * PITCH)) == [
        ("table", " ".join(cell for row in rows for cell in row).replace("\n", " "))
    ]


def test_sideways_heads_stand_over_their_columns():
    lines = [
        sideways(text, x, 280) for text, x in (("New potatoes", 220), ("Kale", 520), ("Strawberries", 660))
    ]
    lines += table([["Grocer", "14", "22", "31"], ["Kiosk", "26", "18", "45"]], 300)
    lines.append(sideways("Printed in the valley", 30, 380))
    assert cells(lines)[:2] == [
        {1: "New potatoes", 2: "Kale", 3: "Strawberries"},
        {0: "Grocer", 1: "14", 2: "22", 3: "31"},
    ]
    assert blocks(lines)[-1] == ("note", "Printed in the valley")


def test_marginal_notes_and_captions_stay_out_of_the_text():
    lines = [
        *column([BRIDGE, HERRING], 200, 100, 50),
        line("Of floods", 100, 158, 0.8),
        line("Of salt", 100, 298, 0.8),
    ]
    lines += [line("Fig. 2. The mill", 350, 700), line("- 7 -", 420, 800)]
    found = blocks(lines)
    assert found[:2] == [("text", BRIDGE), ("text", HERRING)]
    assert set(found[2:]) == {
        ("note", "Of floods"),
        ("note", "Of salt"),
        ("caption", "Fig. 2. The mill"),
        ("page_number", "- 7 -"),
    }


def test_a_list_s_numbers_stay_with_their_items():
    lines = []
    for at, text in enumerate((BRIDGE, FERRY, BRIDGE)):
        lines.append(line(f"{at + 1}.", 100, 100 + 4 * PITCH * at))
        lines += [line(row, 160, 100 + PITCH * (4 * at + n)) for n, row in enumerate(textwrap.wrap(text, 55))]
    assert blocks(lines) == [("item", f"1. {BRIDGE}"), ("item", f"2. {FERRY}"), ("item", f"3. {BRIDGE}")]


def test_an_index_is_read_column_by_column():
    entries = [
        f"{name}, {7 * at + 3}"
        for at, name in enumerate("Arch Boat Cart Dam Eel Ford Gate Hay Inn Jetty".split())
    ]
    lines = [line(entry, 100 + 300 * (at // 5), 100 + PITCH * (at % 5)) for at, entry in enumerate(entries)]
    assert [row.text for row in read(lines).lines] == entries


def test_two_price_lists_side_by_side_are_read_one_after_the_other():
    names = [
        "Fresh herring",
        "Salted herring",
        "Smoked mackerel",
        "Dried codfish",
        "Potted shrimps",
        "Jellied eels",
    ]
    rows = [[name, f"{at + 1}.50"] for at, name in enumerate(names)]
    lines = [*table(rows[:3], 100, (100, 400), PITCH), *table(rows[3:], 100, (500, 800), PITCH)]
    assert [list(row.values()) for row in cells(lines)] == rows


def test_a_river_of_wide_spaces_is_no_gutter():
    lines = column([f"{HERRING} {BRIDGE} {FERRY}"], 100, 100, 70)
    for at in (3, 4, 5):
        halves = (
            line("the boats came in with the tide at", 100, lines[at].box.y, width=320),
            line("dusk and were gone again by the dawn", 440, lines[at].box.y, width=340),
        )
        lines[at] = Line(words=halves[0].words + halves[1].words)
    assert read(lines).text == "".join(f"{each.text}\n" for each in lines)


def test_lines_that_the_detector_tore_at_one_place_make_no_columns():
    whole = column([f"{HERRING} {BRIDGE} {FERRY}"], 100, 100, 70)
    pieces = []
    for at in range(3, 7):
        y = whole[at].box.y
        pieces += [
            line("the boats came in with", 100, y, width=230),
            line("the tide at dusk and were gone again by dawn", 338, y, width=442),
        ]
        whole[at] = Line(words=pieces[-2].words + pieces[-1].words)
    assert read([*whole[:3], *pieces, *whole[7:]]).text == "".join(f"{each.text}\n" for each in whole)


def test_the_holes_of_unread_words_make_no_columns():
    lines = column([f"{HERRING} {BRIDGE} {FERRY}"], 100, 100, 70)
    for at in (3, 4, 5):
        kept = (word for word in lines[at].words if not 300 - 20 * at < word.box.x < 380 + 25 * at)
        lines[at] = Line(words=tuple(kept))
    assert blocks(lines) == [("text", " ".join(each.text for each in lines))]


def test_a_short_line_is_not_joined_to_the_next_column_over_its_hole():
    lines = [line("it ends.", 100, 100), *column([HERRING], 100, 128)]
    lines += [line("and so it goes on.", 580, 100), *column([BRIDGE], 510, 128)]
    assert [row.text for row in read(lines).lines] == [each.text for each in lines]


def test_a_marginal_note_that_was_detected_as_part_of_a_line_is_taken_out():
    lines = column([f"{HERRING} {BRIDGE}"], 200, 100, 50)
    lines[5] = Line(words=line("Of salt", 128, lines[5].box.y).words + lines[5].words)
    assert blocks(lines) == [("text", f"{HERRING} {BRIDGE}"), ("note", "Of salt")]


def test_persian_runs_from_the_right():
    letters = str.maketrans("abcdefghijklmnopqrstuvwxyz", "ابپتثجچحخدذرزژسشصضطظعغفقکگ")
    lines = [
        Line(
            words=tuple(w.model_copy(update={"text": w.text.lower().translate(letters)}) for w in each.words)
        )
        for each in news()[2:]
    ]
    mirrored = moved(list(torn(lines)), lambda box: box._replace(x=1200 - box.right))
    assert [row.text for row in read(mirrored).lines] == [row.text for row in lines]


def test_japanese_columns_run_down_and_from_the_right():
    texts = ["川の水が増えたので橋は閉じられた", "村の人は浅瀬を回って町へ行きます", "子供は舟で学校へ通う"]
    lines = [
        Line(
            words=tuple(
                Word(text=char, box=Box(500 - 40 * at, 100 + 24 * n, 22, 22), confidence=1, joined=n > 0)
                for n, char in enumerate(text)
            )
        )
        for at, text in enumerate(texts)
    ]
    assert read(list(torn(lines))).text.split() == texts


@pytest.mark.parametrize("seed", range(30))
def test_any_heap_of_lines_gives_each_word_once_and_one_order(seed):
    chance = random.Random(seed)
    lines = [
        line(
            chance.choice(["1.", "$", "7", "a b", "語", BRIDGE[:60], FERRY[6:40]]),
            *chance.choices(range(0, 600, 15), k=2),
            chance.choice([0, 0.1, 1, 1, 3]),
        )
        if chance.random() < 0.8
        else sideways("up the page", chance.randrange(600), chance.randrange(600))
        for _ in range(chance.choice([0, 1, 2, 5, 60]))
    ]
    reading = read(lines)
    assert Counter((w.text, w.box) for w in reading.words) == Counter(
        (w.text, w.box) for each in lines for w in each.words
    )
    assert reading == in_reading_order(lines)
