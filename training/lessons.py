"""How often a drawn sheet has each trouble. Half of the sheets dwell on one of the hardest."""

from dataclasses import dataclass

from training.chance import Chance


@dataclass(frozen=True)
class Lesson:
    weak_ink: float = 0.27
    carbon: bool = True
    worn: float = 0.85
    show_through: float = 0.45
    show_through_by_hand: float = 0.65
    show_through_depth: tuple[float, float] = 0.08, 0.55  # as a share of the face's darkness
    show_through_blur: tuple[float, float] = 0.8, 2.6  # pixels
    second_text: float = 0.17
    second_ink: tuple[float, float] = 0.28, 1.3  # as a share of the body's density
    solids: float = 0.09
    signs: float = 0.1
    rules: float = 0.22


USUAL = Lesson()
_HEAVY_SHOW_THROUGH = Lesson(
    weak_ink=0.1,
    carbon=False,
    show_through=1,
    show_through_by_hand=1,
    show_through_depth=(0.35, 0.7),
    show_through_blur=(0.9, 2.2),
    second_text=0,
)
_PALE_BESIDE_BLACK = Lesson(
    worn=0.5, weak_ink=0, show_through=0.1, show_through_by_hand=0.1, second_text=1, second_ink=(0.12, 0.5)
)
_SOLIDS = Lesson(solids=1)
_FORM = Lesson(show_through=0.1, weak_ink=0.4, signs=0.7, rules=0.7)
_LESSONS = {USUAL: 52, _HEAVY_SHOW_THROUGH: 14, _PALE_BESIDE_BLACK: 18, _SOLIDS: 6, _FORM: 10}


def lesson_of(chance: Chance) -> Lesson:
    return chance.weighted(_LESSONS)
