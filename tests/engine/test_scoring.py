import cv2

from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.ocr.lexicon import Lexicon
from inkwise.recipes.render import Canvas
from inkwise.recipes.syntax import parse_plan
from inkwise.scoring.accuracy import accuracies, score_words
from inkwise.scoring.alignment import line_up
from inkwise.scoring.voting import vote
from inkwise.search.mending import mended
from inkwise.search.tuning import Tuning
from tests.drawn_pages import text_page

LEXICON = Lexicon("eng")


def reading(*rows):
    """Each letter is ten pixels wide. A word that ends in ? was read with little confidence."""
    lines = []
    for number, row in enumerate(rows):
        words, left = [], 0
        for text in row.split(" "):
            box = Box(left, 40 * number, 10 * len(text.rstrip("?")), 20)
            if text:
                words.append(Word(text=text.rstrip("?"), box=box, confidence=0.3 if "?" in text else 0.95))
            left = box.right + 10
        if words:
            lines.append(Line(words=tuple(words)))
    return Reading(lines=tuple(lines))


def scores(*readings, lexicon=LEXICON):
    return accuracies(score_words(readings, lexicon))


def test_erasing_hard_text_and_inventing_words_both_cost():
    rows = "the river was high", "paid Kowalczyk 1250"
    whole, erased, noisy, _ = scores(
        reading(*rows), reading(rows[0]), reading(*rows, "xq? ee? vvt?"), reading(*rows)
    )
    assert whole > 0.9
    assert erased < whole - 0.15
    assert noisy < whole - 0.1


def test_figures_are_judged_by_agreement_with_or_without_a_dictionary():
    for lexicon in (LEXICON, Lexicon("zzz")):
        right, wrong, _ = scores(
            reading("12.50 9731"), reading("12.56 9181"), reading("12.50 9731"), lexicon=lexicon
        )
        assert right > wrong + 0.15


def test_the_vote_mends_words_restores_lines_and_drops_noise():
    readings = [
        reading("the rivcr? was high", "", "near the mill"),
        reading("the river wax? high", "before winter came", "near the mill", "qx? zzv?"),
        reading("the river was hiqh?", "before winter came", "near the mill"),
    ]
    voted = vote(readings, score_words(readings, LEXICON))
    assert [line.text for line in voted.lines] == [
        "the river was high",
        "before winter came",
        "near the mill",
    ]


def test_a_weak_line_goes_to_the_finalist_that_reads_it_unless_its_weight_would_jump():
    canvas = Canvas(cv2.GaussianBlur(text_page(lines=3, size=20)[0][30:], (0, 0), 0.8))
    winner, alike, fat = (parse_plan(f"sauvola:k={k}") for k in (0.2, 0.22, 0.02))
    weak, sound = reading("the river", "rxse? bv? the mill"), reading("the river", "rose by the mill")

    def zones(rival):
        slots = line_up([weak, sound], score_words([weak, sound], LEXICON))
        return mended(canvas, [winner, rival], slots, Tuning()).zones

    [zone] = zones(alike)
    assert zone.recipe == alike.base
    assert zone.boxes[0].y < 40 < 60 < zone.boxes[0].bottom < 70
    assert zones(fat) == ()
