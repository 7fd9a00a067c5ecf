"""The default search: the recipe that reads the page's lines best, and the zones that need another."""

from collections.abc import Sequence
from typing import NamedTuple

from inkwise.analysis.lines import spread_sample
from inkwise.imaging.polygons import covered
from inkwise.model.report import Trial
from inkwise.model.segmentation import PageLine
from inkwise.prepare.page import PreparedPage
from inkwise.reading.table import is_legible
from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.search import zones
from inkwise.search.candidates import FOR_HANDWRITING, Ground, for_picture, tones_of
from inkwise.search.ranking import preferred_recipe, rank
from inkwise.search.tuning import BUDGETS

_SHRINK = 0.125  # at which a line is seen to lie on the sheet


class Chosen(NamedTuple):
    """A plan, and the evidence for it."""

    plan: Plan
    lines: Sequence[PageLine] = ()  # that belong to the page: no grain of a desk, and no show-through
    trials: tuple[Trial, ...] = ()
    sample: Sequence[PageLine] = ()
    is_preferred: bool = False  # the recipe of `prefer` held, so nothing is mended


def choose_plan(page: PreparedPage) -> Chosen:
    """Chooses the base recipe, and zones for panels, textures, show-through and pictures."""
    lines, letters = _on_the_page(page), BUDGETS[page.options.effort].sample
    pictures = page.regions.pictures([line.box for line in lines])
    dithered = [Zone.of("picture", for_picture(page.canvas.scan.grey()), box) for box in pictures]
    body = [line for line in lines if line.is_light == page.is_negative]
    unlike = [line for line in lines if line.is_light != page.is_negative]
    # The gaps in any texture can look like light type, so some of it must read.
    others = [
        line
        for line, (_, one) in zip(unlike, page.table.best_on_scan(unlike), strict=True)
        if one.sure_letters >= 2
    ]
    others = [line for line in others if not any(map(line.box.lies_in, pictures))]
    on_top = [*zones.panels(page, others), *dithered, *zones.engravings(page, lines)]
    if not body:
        base = page.fitted(FOR_HANDWRITING.but(invert=page.is_negative))
        return Chosen(Plan(base=_on_the_sheet(base, page, lines), zones=tuple(on_top)), lines)
    mirrored = zones.mirrored_lines(page, spread_sample(body, letters))
    lines, body = ([line for line in each if line not in mirrored] for each in (lines, body))
    main, *minor = _grounds(page, body or mirrored)
    sample = spread_sample(main.lines, letters)
    # What doesn't read may be show-through, whose pale ink must not set the levels.
    legible = [line for line, one in zip(sample, page.table.read(sample), strict=True) if is_legible(one)]
    ranking = rank(
        page, Ground(page, sample, [main.tones[main.lines.index(one)] for one in legible or sample])
    )
    is_preferred = ranking.winner == preferred_recipe(page)
    beneath = [
        zone for ground in minor if not is_preferred for zone in zones.bands(page, ground, ranking.winner)
    ]
    beneath += [] if is_preferred else zones.headlines(page, main.lines)
    beneath += zones.without_show_through(page, mirrored, main) if mirrored else []
    plan = Plan(base=_on_the_sheet(ranking.winner, page, lines), zones=(*beneath, *on_top))
    return Chosen(plan, lines, ranking.trials, sample, is_preferred)


def _on_the_page(page: PreparedPage) -> list[PageLine]:
    """Gives the page's lines, but for those off the sheet or in a picture that no engine reads."""
    sheet, pictures = page.regions.sheet(()), page.regions.pictures(())
    inside = covered(sheet, page.canvas.frame.scaled(_SHRINK).grown(1, 1), _SHRINK)

    def is_doubtful(line: PageLine) -> bool:
        under = inside[line.box.intersection(page.canvas.frame).scaled(_SHRINK).slices]
        return any(map(line.box.lies_in, pictures)) or bool(sheet and under.size and under.mean() < 240)

    doubtful = [line for line in page.lines if is_doubtful(line)]
    noise = set(doubtful) - set(page.table.legible(doubtful))
    return [line for line in page.lines if line not in noise]


def _grounds(page: PreparedPage, lines: Sequence[PageLine]) -> list[Ground]:
    """Groups the lines into those on plain paper and those on a texture, the larger group first."""
    measured = list(zip(lines, tones_of(page, lines), strict=True))
    parts = ([pair for pair in measured if pair[1].is_cluttered == kind] for kind in (False, True))
    grounds = (
        Ground(page, [line for line, _ in part], [tones for _, tones in part]) for part in parts if part
    )
    return sorted(grounds, key=lambda ground: -sum(line.length for line in ground.lines))


def _on_the_sheet(recipe: Recipe, page: PreparedPage, lines: Sequence[PageLine]) -> Recipe:
    return recipe.but(sheet=page.regions.sheet([line.box for line in lines]), border=True)
