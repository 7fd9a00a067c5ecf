from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading, Word
from inkwise.ocr.lexicon import Lexicon
from inkwise.scoring.accuracy import accuracies, score_words, word_count
from inkwise.scoring.disputes import disputes
from inkwise.scoring.voting import vote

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
        assert 1 - wrong > 1.4 * (1 - right)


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


def test_the_witness_corrects_what_every_reading_agrees_on_and_adds_what_none_has():
    readings = [reading("paid 1256? to the rnill?", "in spring")] * 2
    testimony = reading("     1250        mill", "", "before winter came")
    words = score_words(readings, LEXICON, True, testimony)
    voted = vote([*readings, testimony], words)
    assert voted.text == "paid 1250 to the mill\nin spring\nbefore winter came\n"
    found = disputes([*readings, testimony], words)
    assert [line.words[span][0].text for line, span in found] == ["1256", "rnill"]
    unwitnessed = accuracies(score_words(readings, LEXICON))[0]
    assert accuracies(words[:2], word_count(voted))[0] < unwitnessed - 0.1  # the unread line counts too
