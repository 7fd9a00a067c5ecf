"""The default search: race candidates on lines, give zones their own recipes, read the finalists whole."""

from collections.abc import Sequence
from dataclasses import replace

from inkwise.geometry import Box
from inkwise.ocr.reading import Reading
from inkwise.options import Options
from inkwise.outputs.report import Comparison, TextSource, Trial
from inkwise.recipes.recipe import Plan, Recipe, Zone
from inkwise.recipes.syntax import parse_plan
from inkwise.search.candidates import (
    BY_PIXEL_QUALITY,
    FOR_BLANK_PAPER,
    Signs,
    candidates,
    for_mark,
    for_picture,
)
from inkwise.search.dictionary_ratio import line_ratio
from inkwise.search.efforts import BUDGETS, Budget
from inkwise.search.evidence import is_blank, lost_marks
from inkwise.search.guard import Guard
from inkwise.search.outcome import Outcome
from inkwise.search.race import Race, Standing, Track
from inkwise.search.regions import Region, distinct_bands, first_lines, spread_sample
from inkwise.search.scene import Scene

# Expected word accuracies.
_UNREADABLE = 0.25
_WORTH_A_ZONE = 0.12
_PREFERRED_MAY_LAG = 0.06  # behind the scan, on a few lines
LOW_CONFIDENCE = 0.72
WORSE = 0.015
_ZONE_LETTERS = 120  # read to settle whether a zone earns its place


class AutoSearch:
    def __init__(self, scene: Scene, track: Track, options: Options, scale: float) -> None:
        self._scene, self._track, self._scale = scene, track, scale
        self._budget: Budget = BUDGETS[options.effort]
        self._drop_colour = options.drop_colour
        self._preferred = parse_plan(options.prefer).base.but(scale=scale) if options.prefer else None
        self._pictures = tuple(
            Zone(box=box, recipe=for_picture(scene.canvas.grey())) for box in scene.pictures
        )

    def run(self) -> Outcome:
        body = self._scene.body
        panels = self._panels()
        if body is None and not panels:
            return self._without_reading("no_text")
        if body is None:  # all the text is in panels
            region, race, standings = panels[0]
            kept, bases = False, [self._toned(BY_PIXEL_QUALITY)]
        else:
            region, race = body, Race(self._track, spread_sample(body))
            standings = self._preferred_standing(race)
            kept = bool(standings)
            standings = standings or self._race(body, race)
            bases = [standing.recipe.but(border=True) for standing in standings]
        bands = self._bands(body, standings[0].recipe) if body and not kept else []
        on_lines = Outcome(
            Plan(base=bases[0]),
            score=standings[0].score,
            score_kind="expected_word_accuracy",
            trials=tuple(_trial(standing) for standing in standings if standing.lines),
            sample_lines=tuple(line.box for line in race.lines_read),
        )
        if standings[0].score < _UNREADABLE and not (panels or bands):
            if body and not self._reads_as_a_page(body, on_lines.plan):
                return replace(on_lines, **self._unread_fields("unreadable"))
        turned = [_zone(panel.box, best[0].recipe.but(border=True)) for panel, _, best in panels]
        fixed = (*turned, *self._pictures)
        plans = [Plan(base=base, zones=fixed) for base in bases]
        if bands:
            plans.insert(0, Plan(base=bases[0], zones=(*bands, *fixed)))
        if self._budget.finalists and not kept:
            return self._judged_on_pages(on_lines, plans, region)
        return self._judged_on_lines(on_lines, self._with_marks(plans[0], region), race, standings[0])

    def _race(self, region: Region, race: Race) -> list[Standing]:
        signs = Signs(
            self._scale,
            colour_under_text=self._scene.has_colour_under(region) and not self._drop_colour,
            panels=bool(self._scene.panels) and not region.invert,
            thorough=self._budget.slow_methods,
        )
        recipes = [self._toned(recipe) for recipe in candidates(region, signs)[: self._budget.candidates]]
        return race.run(recipes, self._budget.rounds_for(region.letters), self._budget.good_enough)

    def _preferred_standing(self, race: Race) -> list[Standing]:
        if self._preferred is None:
            return []
        recipe, count = self._preferred.but(border=False), race.count_for(_ZONE_LETTERS)
        scan, score = race.heat([None, recipe], count)
        return (
            [Standing(recipe, score, count)] if score >= max(_UNREADABLE, scan - _PREFERRED_MAY_LAG) else []
        )

    def _panels(self) -> list[tuple[Region, Race, list[Standing]]]:
        """The panels that read better turned to black on white."""
        confirmed = []
        for panel in self._scene.panels:
            race = Race(self._track, spread_sample(panel))
            standings = self._race(panel, race)
            best = standings[0]
            turned, as_is = race.heat([best.recipe, best.recipe.but(invert=False)], best.lines)
            if turned >= max(_UNREADABLE, as_is):
                confirmed.append((panel, race, standings))
        return confirmed

    def _bands(self, body: Region, base: Recipe) -> list[Zone]:
        """A zone for each part of the page that reads clearly better with a recipe of its own."""
        zones = []
        for band in distinct_bands(body):
            race = Race(self._track, spread_sample(band))
            count = race.count_for(_ZONE_LETTERS)
            if race.heat([None, base], count)[1] >= 1 - 1.5 * _WORTH_A_ZONE:
                continue
            best = self._race(band, race)[0].recipe
            own, shared = race.heat([best, base], count)
            if own >= shared + _WORTH_A_ZONE:
                zones.append(_zone(band.box, best))
        return zones

    def _reads_as_a_page(self, body: Region, plan: Plan) -> bool:
        """A last chance: the sample may have missed the print on a page that is mostly pen or pattern."""
        lines = first_lines(sorted(body.lines, key=lambda line: -line.letters), _ZONE_LETTERS)
        return max(Race(self._track, lines).heat([None, plan.base.but(border=False)], len(lines))) >= 0.4

    def _judged_on_pages(self, on_lines: Outcome, plans: Sequence[Plan], region: Region) -> Outcome:
        guard = Guard(self._track)
        plan = self._with_marks(guard.choose(plans, self._budget), region)
        guard.read([plan])
        score, original = guard.scores[plan], guard.scores[None]
        source: TextSource = "scan" if original > score and not self._drop_colour else "bitmap"
        reading = guard.readings[None if source == "scan" else plan]
        if self._budget.votes:
            source, reading = "voted", guard.voted()
        finals = [
            Trial(recipe=str(one), score=round(value, 4), stage="page", lines=len(guard.readings[one].lines))
            for one, value in sorted(guard.scores.items(), key=lambda item: -item[1])
            if one
        ]
        compared = tuple(line.box for line in guard.readings[plan].lines)
        outcome = replace(on_lines, trials=(*finals, *on_lines.trials), reading=reading, text_source=source)
        comparison = Comparison(basis="page", lines=compared, original=original, result=score)
        return self._judged(outcome, plan, guard.readings[plan], comparison)

    def _judged_on_lines(self, on_lines: Outcome, plan: Plan, race: Race, winner: Standing) -> Outcome:
        original, score = race.heat([None, winner.recipe], winner.lines)
        compared = on_lines.sample_lines[: winner.lines]
        comparison = Comparison(basis="lines", lines=compared, original=original, result=score)
        read = Reading(lines=tuple(line for one in race.readings(winner.recipe) for line in one.lines))
        return self._judged(on_lines, plan, read, comparison)

    def _judged(self, outcome: Outcome, plan: Plan, reading: Reading, comparison: Comparison) -> Outcome:
        lexicon = self._track.lexicon
        return replace(
            outcome,
            plan=plan,
            score=comparison.result,
            dictionary_ratio=line_ratio(reading, lexicon) if lexicon.tags else None,
            comparison=comparison,
            flags=comparison_flags(comparison),
        )

    def _with_marks(self, plan: Plan, region: Region) -> Plan:
        if region.invert:
            return plan
        canvas = self._scene.canvas
        grey = canvas.grey("black" if self._drop_colour else "luma")
        dropped = canvas.grey(plan.base.grey) if plan.base.grey == "max" else None
        marks = lost_marks(grey, canvas.render(plan.with_base(border=False)), region, dropped)
        covered = [zone.box for zone in plan.zones if zone in self._pictures or zone.recipe.invert]
        zones = (
            _zone(mark.box, self._toned(for_mark(mark.contrast, region, self._scale)))
            for mark in marks
            if not any(mark.box.intersection(box).area for box in covered)
        )
        return Plan(base=plan.base, zones=(*plan.zones, *zones))

    def _without_reading(self, flag: str) -> Outcome:
        return Outcome(**self._unread_fields(flag))

    def _unread_fields(self, flag: str) -> dict:
        if not self._pictures and is_blank(self._scene.canvas.grey()):
            plan = Plan(base=FOR_BLANK_PAPER.but(scale=self._scale))
            return {"plan": plan, "flags": ("blank", "no_text"), "score": None}
        base = self._toned(BY_PIXEL_QUALITY).but(invert=self._scene.is_negative)
        flags = (flag,) if self._pictures else tuple(dict.fromkeys((flag, "unreadable")))
        return {"plan": Plan(base=base, zones=self._pictures), "flags": flags}

    def _toned(self, recipe: Recipe) -> Recipe:
        return recipe.but(scale=self._scale, grey="black" if self._drop_colour else recipe.grey)


def comparison_flags(comparison: Comparison) -> tuple[str, ...]:
    low = ("low_confidence",) if comparison.result < LOW_CONFIDENCE else ()
    return (*low, "worse_than_original") if comparison.result < comparison.original - WORSE else low


def _zone(box: Box, recipe: Recipe) -> Zone:
    return Zone(box=box, recipe=recipe.but(scale=1))


def _trial(standing: Standing) -> Trial:
    values = dict(standing.recipe.method)
    is_grid = "k" in values
    return Trial(
        recipe=str(standing.recipe),
        score=round(standing.score, 4),
        w=values.get("w") if is_grid else None,
        k=values.get("k"),
        lines=standing.lines,
    )
