"""The default search's first half: races on lines, for the body of the page and for each zone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from inkwise.layout.page_layout import PageLayout
from inkwise.layout.regions import Region, darkest_ink_region, distinct_bands, spread_sample
from inkwise.model.box import Box
from inkwise.model.reading import Reading
from inkwise.ocr.session import OcrSession
from inkwise.options import Options
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.recipes.syntax import parse_plan
from inkwise.scoring.accuracy import legibility
from inkwise.search.blotches import has_blotch
from inkwise.search.candidates import BY_PIXEL_QUALITY, Signs, candidates, for_picture
from inkwise.search.efforts import BUDGETS
from inkwise.search.mirror_writing import keeps_the_true_lines, shows_mirror_writing
from inkwise.search.race import Race, Standing

_LEGIBLE = 0.2
_PLAINLY_PRINT = 300  # letters standing in rows; handwriting runs together
# Expected word accuracies.
_PARTLY_READ = 0.45
_WORTH_A_ZONE = 0.08
_BAND_NEEDS_SECOND_LOOK = 0.9
_PAGE_NEEDS_SECOND_LOOK = 0.75
_MAY_HOLD_MIRROR_WRITING = 0.88
_PREFERRED_MAY_LAG = 0.06  # behind the scan, on a few lines
_CHECK_LETTERS = 120  # read to settle one such question


@dataclass(frozen=True)
class Contest:
    region: Region
    race: Race
    standings: list[Standing]

    @property
    def winner(self) -> Standing:
        return self.standings[0]

    @property
    def is_legible(self) -> bool:
        return legibility([self.race.reading(self.winner.recipe)]) >= _LEGIBLE or (
            self.region.letters >= _PLAINLY_PRINT and self.winner.score >= _PARTLY_READ
        )


@dataclass(frozen=True)
class Draft:
    plans: list[Plan]  # the likeliest first; none if OCR can't read the page
    by_look: Plan  # for a page that OCR can't read
    main: Contest | None  # the race that speaks for the page; None if it has no line of text
    settled: bool = False  # the preferred recipe held, so nothing else is to be tried


class Drafter:
    def __init__(self, scene: PageLayout, scale: float, options: Options, desk: OcrSession) -> None:
        self._scene, self._scale, self._desk = scene, scale, desk
        self._budget, self._drop_colour = BUDGETS[options.effort], options.drop_colour
        self._preferred = parse_plan(options.prefer).base if options.prefer else None

    def draft(self) -> Draft:
        scene, body = self._scene, self._scene.body
        panels = [
            contest for contest in map(self._contest, scene.panels) if self._reads_better_turned(contest)
        ]
        zones = (
            *(zone(panel.region.box, panel.winner.recipe.but(border=True)) for panel in panels),
            *(zone(box, for_picture(scene.canvas.grey())) for box in scene.pictures),
        )
        by_look = Plan(base=self.toned(BY_PIXEL_QUALITY.but(invert=scene.is_negative)), zones=zones)
        for_panels_alone = Draft([by_look], by_look, panels[0]) if panels else None
        if body is None:
            return for_panels_alone or Draft([], by_look, None)
        kept = self._preferred_contest(body)
        main = kept or self._looking_twice(self._contest(body), _PAGE_NEEDS_SECOND_LOOK)
        bands = () if kept else self._bands(body, main.winner.recipe)
        if not (kept or bands or main.is_legible or self._longest_lines_read(main)):
            return for_panels_alone or Draft([], by_look, main)
        plans = [Plan(base=standing.recipe.but(border=True), zones=zones) for standing in main.standings]
        if bands:
            plans.insert(0, Plan(base=plans[0].base, zones=(*bands, *zones)))
        return Draft(plans, by_look, main, settled=bool(kept))

    def toned(self, recipe: Recipe) -> Recipe:
        """At the page's scale, and without colour if the options say so."""
        return recipe.but(scale=self._scale, grey="black" if self._drop_colour else recipe.grey)

    def _race(self, region: Region) -> Race:
        return Race(self._scene.canvas, self._desk, spread_sample(region))

    def _contest(self, region: Region, race: Race | None = None) -> Contest:
        signs = Signs(
            self._scale,
            colour_under_text=not self._drop_colour and self._scene.has_colour_under(region),
            panels=bool(self._scene.panels) and not region.invert,
            thorough=self._budget.slow_methods,
        )
        recipes = [self.toned(recipe) for recipe in candidates(region, signs)[: self._budget.candidates]]
        race = race or self._race(region)
        standings = race.run(recipes, self._budget.sample_for(region.letters), self._budget.good_enough)
        sound = (one for one in standings if not self._blots(one.recipe, recipes[0], region))
        if self._budget.finalists:
            return Contest(region, race, list(sound))
        winner = next(sound)  # only the winner will be used, so the rest is not worth checking
        return Contest(region, race, standings[standings.index(winner) :])

    def _blots(self, recipe: Recipe, flattening: Recipe, region: Region) -> bool:
        """OCR doesn't mind a blotch beside the text, and a method with no window is apt to leave one."""
        if recipe.method.reach is not None or region.invert:
            return False
        canvas, within = self._scene.canvas, region.box.scaled(self._scale).slices
        # Pictures and panels get recipes of their own, so they are made alike in both.
        apart = (*self._scene.pictures, *(panel.box for panel in self._scene.panels))
        zones = tuple(zone(box, flattening) for box in apart)
        own = canvas.render(Plan(base=recipe.but(border=True), zones=zones))
        return has_blotch(
            own[within], canvas.render(Plan(base=flattening))[within], region.height * self._scale
        )

    def _looking_twice(self, first: Contest, unless: float) -> Contest:
        """Strong show-through misleads the survey, so a poor result is tried on the darkest ink alone."""
        if first.winner.score >= self._budget.good_enough or first.region.invert:
            return first
        recipe, score = first.winner.recipe, first.winner.score
        letters = max(first.winner.letters, _CHECK_LETTERS)
        if letters > first.winner.letters:  # a line or two may have escaped the damage
            score = min(score, first.race.heat([None, recipe], letters)[1])
        is_mirrored = score < _MAY_HOLD_MIRROR_WRITING and shows_mirror_writing(first.race, recipe)
        if score >= unless and not is_mirrored:
            return first
        region = darkest_ink_region(self._scene.canvas.grey(), first.region.box)
        if region is None:
            return first
        second = self._contest(region)
        new, old = second.race.heat([second.winner.recipe, recipe], letters)
        wins = new >= max(old, score) + (0 if first.region.is_cluttered else _WORTH_A_ZONE)
        if is_mirrored and not wins:  # it may lie between the true lines, and do their score no harm
            wins = keeps_the_true_lines(first.race, second.winner.recipe, recipe, letters)
        if not (wins and second.is_legible):
            return first
        # The first winner stays a finalist: it may be all that keeps some paler print.
        return replace(
            second, standings=[second.winner, first.winner._replace(letters=0), *second.standings[1:]]
        )

    def _preferred_contest(self, body: Region) -> Contest | None:
        if self._preferred is None:
            return None
        recipe, race = self.toned(self._preferred).but(border=False, turn=0, skew=0), self._race(body)
        scan, score = race.heat([None, recipe], _CHECK_LETTERS)
        if score < max(_PARTLY_READ, scan - _PREFERRED_MAY_LAG):
            return None
        return Contest(body, race, [Standing(recipe, score, _CHECK_LETTERS)])

    def _reads_better_turned(self, panel: Contest) -> bool:
        best = panel.winner
        turned, as_is = panel.race.heat([best.recipe, best.recipe.but(invert=False)], best.letters)
        return turned >= as_is and (panel.is_legible or turned >= _PARTLY_READ)

    def _bands(self, body: Region, base: Recipe) -> tuple[Zone, ...]:
        """A zone for each part of the page that reads clearly better with a recipe of its own."""
        zones = []
        for band in distinct_bands(body):
            race = self._race(band)
            # A texture left in the margins doesn't show on the lines, so there a draw is enough.
            worth = -0.02 if band.is_cluttered else _WORTH_A_ZONE
            if race.heat([None, base], _CHECK_LETTERS)[1] + worth < 1:
                contest = self._looking_twice(self._contest(band, race), _BAND_NEEDS_SECOND_LOOK)
                own, shared = contest.race.heat([contest.winner.recipe, base], 2 * _CHECK_LETTERS)
                if own >= max(shared + worth, _PARTLY_READ) and contest.is_legible:
                    zones.append(zone(band.box, contest.winner.recipe))
        return tuple(zones)

    def _longest_lines_read(self, main: Contest) -> bool:
        """A last chance: the sample may have missed the print on a page that is mostly pen or pattern."""
        race = Race(self._scene.canvas, self._desk, sorted(main.region.lines, key=lambda line: -line.letters))
        entrants = [None, main.winner.recipe]
        race.heat(entrants, _CHECK_LETTERS)
        return any(legibility([race.reading(entrant)]) >= 1.5 * _LEGIBLE for entrant in entrants)


def is_unread(score: float, readings: Iterable[Reading]) -> bool:
    return score < _PARTLY_READ and all(legibility([reading]) < _LEGIBLE for reading in readings)


def zone(box: Box, recipe: Recipe) -> Zone:
    return Zone(box=box, recipe=recipe.but(scale=1))
