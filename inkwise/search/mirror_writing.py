"""Tells the other side's print from pale print of this side: it reads better in a mirror."""

from inkwise.recipes.recipe import Recipe
from inkwise.scoring.accuracy import legibility, sure_letters
from inkwise.search.race import Race

# Legibilities.
_TRUE_LINE = 0.5
_CLEARLY_MORE = 0.25

_FEWEST_LETTERS = 10
_PRINT_KEPT = 0.85


def shows_mirror_writing(race: Race, recipe: Recipe) -> bool:
    """Judged by the least legible line that `recipe` has read."""
    lines = [(legibility([reading]), line) for line, reading in race.line_readings(recipe)]
    doubtful = [(read, line) for read, line in lines if read < _TRUE_LINE and line.letters >= _FEWEST_LETTERS]
    if not doubtful:
        return False
    as_is, line = min(doubtful, key=lambda pair: (pair[0], -pair[1].letters))
    return legibility([race.in_a_mirror(recipe, line)]) >= as_is + _CLEARLY_MORE


def keeps_the_true_lines(race: Race, harsher: Recipe, recipe: Recipe, letters: int) -> bool:
    race.heat([harsher, recipe], letters)
    pairs = zip(race.line_readings(harsher), race.line_readings(recipe), strict=False)
    true_lines = [(new, old) for (_, new), (_, old) in pairs if legibility([old]) >= _TRUE_LINE]
    kept = sum(sure_letters(new.words) for new, _ in true_lines)
    return kept >= _PRINT_KEPT * sum(sure_letters(old.words) for _, old in true_lines)
