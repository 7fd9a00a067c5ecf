"""An operator's words find their place in any reading of the page."""

import pytest

from inkwise.geometry.affine import Turn
from inkwise.model.box import Box
from inkwise.model.edits import Correction
from inkwise.model.reading import Line, Reading, Word
from inkwise.overrides.corrections import corrected

FRAME = Box(0, 0, 1000, 1000)


def reading_of(*rows, height=20):
    """Each character is 10 pixels wide, and rows are 30 apart."""

    def words(row, y):
        x = 0
        for text in row.split(" "):
            if text:
                yield Word(text=text, box=Box(x, y - height // 2, 10 * len(text), height), confidence=0.5)
            x += 10 * len(text) + 10

    return Reading(lines=[Line(words=words(row, 30 * n + 30)) for n, row in enumerate(rows) if row])


def correction(box, text):
    return Correction(outline=[(0, 0)] * 4, box=box, text=text, was="")


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize(
    ("box", "text", "wanted"),
    [
        ((40, 20, 30, 20), "cat", "the cat     sat\non a mat\n"),
        ((40, 20, 30, 20), "", "the sat\non a mat\n"),
        ((0, 20, 70, 20), "one", "one sat\non a mat\n"),
        ((40, 20, 30, 20), "c at", "the c at sat\non a mat\n"),
        ((80, 22, 30, 16), "has", "the cot has sat\non a mat\n"),
        ((100, 80, 30, 20), "too", "the cot sat\non a mat too\n"),
        ((0, 50, 30, 20), "up", "the cot sat\nup\non a mat\n"),
        ((800, 20, 30, 20), "12", "the cot sat\n12\non a mat\n"),
        ((0, 80, 80, 20), "", "the cot sat\n"),
    ],
)
def test_a_word_is_set_deleted_or_added_where_it_stands(box, text, wanted, turn):
    lying = Turn(FRAME, -turn).box
    reading = reading_of("the cot     sat", "", "on a mat").mapped(lying).model_copy(update={"turn": turn})
    result = corrected(reading, [correction(lying(Box(*box)), text)])
    assert result.text == wanted.replace("     ", " ")
    set_words = [word for word in result.words if word.corrected]
    assert [word.text for word in set_words] == text.split()
    assert not set_words or Word.of(set_words).box == lying(Box(*box))


@pytest.mark.parametrize("height", [12, 20, 50])
@pytest.mark.parametrize("row", ["the cotton sat", "the cot on sat", "the        sat"])
def test_another_reading_of_the_page_takes_the_same_correction(row, height):
    reading = reading_of("row above here", row, "row below here", height=height)
    result = corrected(reading, [correction(Box(40, 50, 60, 20), "kitten")])
    assert result.text == "row above here\nthe kitten sat\nrow below here\n"


def test_the_word_that_was_read_stays_on_offer():
    word = Word(text="cot", box=Box(0, 0, 30, 20), confidence=0.4, alternatives=("cat", "cut"))
    [result] = corrected(Reading(lines=[Line(words=[word])]), [correction(word.box, "cat")]).words
    assert (result.confidence, result.alternatives) == (1, ("cot", "cut"))


def test_words_follow_the_direction_and_the_spacing_of_their_script():
    def line(texts, boxes, joined):
        words = zip(texts, boxes, [False, joined], strict=True)
        return Reading(lines=[Line(words=[Word(text=t, box=b, confidence=1, joined=j) for t, b, j in words])])

    hebrew = line(["אב", "גד"], [Box(200, 0, 30, 20), Box(100, 0, 30, 20)], joined=False)
    assert corrected(hebrew, [correction(Box(140, 0, 50, 20), "הו זח")]).text == "אב הו זח גד\n"
    column = line("日語", [Box(0, 0, 20, 20), Box(0, 40, 20, 20)], joined=True)
    assert corrected(column, [correction(Box(0, 20, 20, 20), "本")]).text == "日本語\n"
    assert corrected(column, [correction(Box(0, 40, 20, 20), "本")]).text == "日本\n"
