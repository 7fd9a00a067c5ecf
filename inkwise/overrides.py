"""An operator's choice in place of the search's."""

from inkwise.decode.limits import Limits
from inkwise.geometry.affine import Scale, Turn
from inkwise.model.binarized import BinarizedPage
from inkwise.model.box import Box
from inkwise.model.page import Page
from inkwise.model.pixels import Bitmap
from inkwise.model.report import Override, Report
from inkwise.ocr.lexicon import Lexicon
from inkwise.options import Options
from inkwise.pipeline import with_reading
from inkwise.recipes.recipe import PAGE_STEPS, Plan, Role, Zone
from inkwise.recipes.render import render_plan
from inkwise.recipes.syntax import parse_plan
from inkwise.scoring.accuracy import score_words
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search.tuning import Tuning

_OF_THE_OLD_BITMAP = ("low_confidence", "worse_than_original", "blank")


def adjusted_plan(report: Report, recipe: str | None = None, weight: int = 0) -> str:
    """The searched plan with another trial's recipe, made lighter (to -5) or darker (to 5).

    The page keeps its size, its turn, and the zones of its panels, pictures and marks.
    """
    searched = parse_plan(report.override.searched_recipe if report.override else report.recipe)
    chosen = parse_plan(recipe).base if recipe else searched.base
    base = chosen.but(**{step: getattr(searched.base, step) for step in PAGE_STEPS})
    base = base.but(border=chosen.border or searched.base.border)
    roles = [_role(zone, searched, report) for zone in searched.zones]
    # Lines that were mended with another trial's recipe belong to the search's own choice.
    is_same = base.but(weight=0) == searched.base
    kept = [
        Zone.of(zone.role, zone.recipe.but(weight=weight), *zone.boxes)
        if weight and role != "picture"
        else zone
        for zone, role in zip(searched.zones, roles, strict=True)
        if is_same or role != "mend"
    ]
    plan = Plan(base=base.but(weight=weight) if weight else base, zones=tuple(kept))
    return str(parse_plan(str(plan)))  # checks the weight


def _role(zone: Zone, plan: Plan, report: Report) -> Role | None:
    """A plan from version 1.0 has no roles, so they are guessed from its report."""
    if any(one.role for one in plan.zones):
        return zone.role
    if zone.boxes[0].scaled(plan.base.scale) in report.pictures:
        return "picture"
    tried = {parse_plan(trial.recipe).base.but(scale=1, border=False) for trial in report.trials}
    return "mend" if zone.recipe in tried else None


def turned_plan(page: Page, plan: str, clockwise: int) -> str:
    """The same plan for the page turned further, by right angles."""
    if not clockwise:
        return plan
    parsed = parse_plan(plan)
    frame = parsed.base.alignment(Box.of(page.pixels)).frame
    turned = parsed.moved(Turn(frame, clockwise).box, frame)
    return str(turned.with_base(turn=(parsed.base.turn + clockwise) % 360))


def preview(page: Page, plan: str) -> Bitmap:
    parsed = parse_plan(plan)
    height, width = page.pixels.shape[:2]
    Limits().check_size(width * parsed.base.scale, height * parsed.base.scale)
    return render_plan(page.pixels, parsed)


def override(page: Page, options: Options, report: Report, plan: str) -> BinarizedPage:
    """The page under `plan`, read again, with the search's evidence kept in the report."""
    bitmap, parsed = preview(page, plan), parse_plan(plan)
    growth = parsed.base.scale / report.scale
    turn = Turn(
        Box(0, 0, report.width, report.height), parsed.base.turn - parse_plan(report.recipe).base.turn
    )
    move = turn.then(Scale(turn.frame, growth))
    unread = {
        "recipe": str(parsed),
        "scale": parsed.base.scale,
        "width": bitmap.shape[1],
        "height": bitmap.shape[0],
        "dpi": round(report.dpi * growth, 2),
        "sample_lines": tuple(map(move.box, report.sample_lines)),
        "pictures": tuple(map(move.box, report.pictures)),
        "lost": tuple(map(move.box, report.lost)),
        "override": report.override or Override(searched_recipe=report.recipe, searched_score=report.score),
        "comparison": None,
        "reading": None,
    }
    read = with_reading(BinarizedPage(bitmap, report.model_copy(update=unread)), options).report
    return BinarizedPage(bitmap, _rescored(read, Lexicon(options.lang, options.words)))


def _rescored(report: Report, lexicon: Lexicon) -> Report:
    assert report.reading is not None
    counted, ratio = score_words([report.reading], lexicon)[0], line_ratio(report.reading, lexicon)
    accuracy = counted.accuracy(counted.read)
    by_ratio = report.score_kind in ("dictionary_ratio", "confident_ratio")
    flags = [flag for flag in report.flags if flag not in _OF_THE_OLD_BITMAP]
    return report.model_copy(
        update={
            "score": round(ratio if by_ratio else accuracy, 4),
            "score_kind": report.score_kind if by_ratio else "expected_word_accuracy",
            "dictionary_ratio": round(ratio, 4) if lexicon.tags else None,
            "flags": (*flags, "low_confidence") if accuracy < Tuning.low_confidence else tuple(flags),
        }
    )
