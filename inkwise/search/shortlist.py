"""Whole plans, put together from the rankings on lines of the page's body and of each zone."""

from dataclasses import dataclass

from inkwise.render.recipe import Plan, Recipe, Zone
from inkwise.scoring.accuracy import legibility
from inkwise.search.candidates import BY_PIXEL_QUALITY, FOR_LIGHT_TITLE, for_picture
from inkwise.search.context import Context
from inkwise.search.line_ranking import LineRanking, rank_on_lines
from inkwise.search.line_sample import Candidate, LineSample
from inkwise.search.preferred import preferred_ranking
from inkwise.search.raw_scan import RAW_SCAN
from inkwise.search.show_through import looking_twice
from inkwise.search.surround import on_the_sheet
from inkwise.search.zones import band_zones, inverted_panels


@dataclass(frozen=True)
class Shortlist:
    plans: list[Plan]  # the likeliest first; none if OCR can't read the page
    by_look: Plan  # for a page that OCR can't read
    ranking: LineRanking | None  # that speaks for the page; None if it has no line of text
    settled: bool = False  # the preferred recipe held, so nothing else is to be tried

    def mending_recipes(self, context: Context, leader: Plan) -> list[Recipe]:
        """The other cuts that can patch it, the likeliest first."""
        body = context.layout.body
        first = context.setup.propose_patches(body, context.scale) if body and len(self.plans) > 1 else []
        bases = (*map(context.fitted, first), *(plan.base for plan in self.plans))
        patches = dict.fromkeys(_as_a_patch(base) for base in bases if base.method.patches)
        return [recipe for recipe in patches if recipe != _as_a_patch(leader.base)]


def _as_a_patch(recipe: Recipe) -> Recipe:
    return recipe.for_any_page().but(border=False, despeckle=False, thin=0)


def shortlist(context: Context) -> Shortlist:
    layout, tuning, body = context.layout, context.tuning, context.layout.body
    panels = inverted_panels(context)
    zones = (
        *(Zone.of("panel", panel.winner.recipe.but(border=True), panel.region.box) for panel in panels),
        *(Zone.of("picture", for_picture(layout.scan.grey()), box) for box in layout.pictures),
        *(Zone.of("panel", FOR_LIGHT_TITLE, box) for box in layout.titles),
    )
    plain = context.fitted(BY_PIXEL_QUALITY.but(invert=layout.is_negative))
    by_look = Plan(base=on_the_sheet(plain, layout), zones=zones)
    for_panels_alone = Shortlist([by_look], by_look, panels[0]) if panels else None
    if body is None:
        return for_panels_alone or Shortlist([], by_look, None)
    kept = preferred_ranking(context, body)
    ranking = kept or looking_twice(context, rank_on_lines(context, body), tuning.page_needs_second_look)
    bands = () if kept else band_zones(context, body, ranking.winner.recipe)
    if not (kept or bands or ranking.is_legible(tuning) or _longest_lines_read(context, ranking)):
        return for_panels_alone or Shortlist([], by_look, ranking)
    plans = [Plan(base=on_the_sheet(one.recipe, layout), zones=zones) for one in ranking.standings]
    if bands:
        plans.insert(0, Plan(base=plans[0].base, zones=(*bands, *zones)))
    return Shortlist(plans, by_look, ranking, settled=bool(kept))


def _longest_lines_read(context: Context, ranking: LineRanking) -> bool:
    """A last chance: the sample may have missed the print on a page that is mostly pen or pattern."""
    sample = LineSample(context, sorted(ranking.region.lines, key=lambda line: -line.letters))
    both: list[Candidate] = [RAW_SCAN, ranking.winner.recipe]
    sample.accuracies(both, context.tuning.check_letters)
    return any(legibility([sample.reading(one)]) >= 1.5 * context.tuning.legible for one in both)
