"""How often a drawn sheet has each trouble. Most sheets dwell on one of the hardest."""

from collections.abc import Mapping
from dataclasses import dataclass

from training.chance import Chance


@dataclass(frozen=True)
class Lesson:
    kinds: tuple[str, ...] = ()  # of writing; any, if empty
    weak_ink: float = 0.27
    carbon: bool = True
    worn: float = 0.85
    thermal: bool = False
    display: bool = False  # the writing is large type, paler than the rest of its page
    margin: float = 0.08  # that the page's writing lies outside the sheet
    show_through: float = 0.4
    show_through_by_hand: float = 0.65
    show_through_depth: tuple[float, float] = 0.08, 0.55  # as a share of the face's darkness
    show_through_blur: tuple[float, float] = 0.8, 2.6  # pixels
    second_text: float = 0.17
    second_ink: tuple[float, float] = 0.28, 1.3  # as a share of the body's density
    solids: float = 0.09
    headline: float = 0.04
    stamp: float = 0.04
    signs: float = 0.1
    rules: float = 0.22
    ground: float = 0.04
    age: float = 1  # how many times as often the paper has each fault
    edge: float = 0.1
    defocus: float = 0.02
    microfilm: float = 0.03


_PRINT = "roman", "sans", "sans", "typewriter"
USUAL = Lesson()
_HEAVY_SHOW_THROUGH = Lesson(
    weak_ink=0.1,
    carbon=False,
    margin=0,
    show_through=1,
    show_through_by_hand=1,
    show_through_depth=(0.35, 0.72),
    show_through_blur=(0.75, 2),
    second_text=0,
    defocus=0,
)
_MANUSCRIPT = Lesson(
    kinds=("hand",),
    weak_ink=0.15,
    carbon=False,
    margin=0.35,
    show_through_by_hand=0.85,
    show_through_depth=(0.2, 0.65),
    show_through_blur=(0.65, 1.8),
    second_text=0.1,
    solids=0,
    rules=0.05,
    age=1.5,
    defocus=0,
)
_PALE_BESIDE_BLACK = Lesson(
    worn=0.5,
    weak_ink=0,
    margin=0.25,
    show_through=0.1,
    show_through_by_hand=0.1,
    second_text=1,
    second_ink=(0.12, 0.5),
)
_SOLIDS = Lesson(solids=0.6, headline=0.6)
_FORM = Lesson(show_through=0.1, weak_ink=0.4, signs=0.7, rules=0.7)
_GROUNDS = Lesson(_PRINT, weak_ink=0.25, worn=0.3, margin=0, show_through=0.1, ground=1, age=0.4, solids=0)
_JAPANESE = Lesson(("cjk",), carbon=False, worn=0.6, margin=0, show_through=0.25)
_RECEIPT = Lesson(("sans", "typewriter"), weak_ink=0.35, thermal=True, show_through=0.1, signs=0.5, age=0.7)
_DEFOCUS = Lesson(_PRINT, weak_ink=0.05, worn=0.3, margin=0, show_through=0.05, defocus=1, age=0.3)
_MICROFILM = Lesson(show_through=0.2, show_through_by_hand=0.3, microfilm=1)
_STAMP = Lesson(show_through=0.15, show_through_by_hand=0.3, stamp=1, margin=0.3)
_OLD_RIM = Lesson(margin=0.5, age=2.2, edge=0.6, signs=0.25)
_TITLE = Lesson(
    ("black letter", "roman", "sans"),
    weak_ink=0.55,
    display=True,
    worn=0.4,
    margin=0,
    show_through=0.1,
    ground=0,
    age=0.6,
)
_MARGIN = Lesson(
    weak_ink=0.05,
    margin=1,
    show_through=1,
    show_through_by_hand=1,
    show_through_depth=(0.2, 0.65),
    show_through_blur=(0.9, 2.2),
    solids=0,
    defocus=0,
)

Course = Mapping[Lesson, float]  # how often each lesson is taken
# Most go to what is easily confused: show-through with pale or blurred print, and
# a tint with a title's grey strokes.
BROAD: Course = {
    USUAL: 18,
    _HEAVY_SHOW_THROUGH: 17,
    _MANUSCRIPT: 18,
    _MARGIN: 11,
    _PALE_BESIDE_BLACK: 12,
    _SOLIDS: 5,
    _FORM: 7,
    _GROUNDS: 18,
    _TITLE: 7,
    _JAPANESE: 6,
    _RECEIPT: 8,
    _DEFOCUS: 6,
    _MICROFILM: 3,
    _STAMP: 4,
    _OLD_RIM: 9,
}
# Show-through is far commoner than the pale, soft print that looks like it.
SHOW_THROUGH: Course = {**BROAD, _HEAVY_SHOW_THROUGH: 30, _MANUSCRIPT: 28, _MARGIN: 30, _GROUNDS: 24}


def lesson_of(chance: Chance, course: Course = BROAD) -> Lesson:
    return chance.weighted(course)
