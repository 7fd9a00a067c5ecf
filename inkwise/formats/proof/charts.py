"""The trials of a search, drawn."""

from collections.abc import Sequence

from PIL import ImageDraw

from inkwise.formats.proof.drawing import ACCENT, FAINT, INK, PAPER, heat, write
from inkwise.model.box import Box
from inkwise.model.report import Report, Trial
from inkwise.render.recipe import PAGE_STEPS

_ROW = 30
_AXIS = 48
_SMALLEST_LABELLED_CELL = 38
_USUAL_STEPS = ("grey=luma", "scale=1", "border")
_OF_THE_PAGE = tuple(f"{step}=" for step in PAGE_STEPS if step != "scale")
_STAGE_TITLES = {"page": "Trials on the whole page", "lines": "Trials on the sample lines"}


def draw_trials(draw: ImageDraw.ImageDraw, area: Box, report: Report) -> None:
    chosen = report.override.searched_recipe if report.override else report.recipe
    if not report.trials:
        write(draw, (area.x, area.y), "No trials: the recipe was given, or there was no text.", colour=FAINT)
    elif report.search in ("paper", "paper-page") and any(trial.w for trial in report.trials):
        _draw_score_map(draw, area, report.trials, chosen)
    else:
        _draw_ranking(draw, area, report.trials, chosen)


def _draw_score_map(draw: ImageDraw.ImageDraw, area: Box, trials: Sequence[Trial], chosen: str) -> None:
    grid = {(trial.w, trial.k): trial for trial in trials if trial.w is not None and trial.k is not None}
    others = [trial for trial in trials if (trial.w, trial.k) not in grid]
    windows, biases = sorted({w for w, _ in grid}), sorted({k for _, k in grid})
    low, high = min(trial.score for trial in trials), max(trial.score for trial in trials)
    write(draw, (area.x, area.y), "Score in %, by Sauvola's window W (down) and bias K (across)", 18)
    left, top = area.x + _AXIS, area.y + _AXIS
    width = (area.right - left) / len(biases)
    height = min(2 * _ROW, (area.bottom - top - _ROW * (len(others) + 1)) / len(windows))
    for column, k in enumerate(biases):
        write(
            draw, (left + (column + 0.5) * width, top - 12), f"{k:g}", min(15, int(width / 2.4)), FAINT, "mm"
        )
    for row, w in enumerate(windows):
        write(draw, (left - 8, top + (row + 0.5) * height), str(w), 15, FAINT, "rm")
    for (w, k), trial in grid.items():
        x, y = left + biases.index(k) * width, top + windows.index(w) * height
        share = (trial.score - low) / (high - low) if high > low else 1.0
        outline = ACCENT if _is_chosen(trial, chosen) else None
        draw.rectangle((x, y, x + width - 2, y + height - 2), heat(share), outline, width=5)
        if width >= _SMALLEST_LABELLED_CELL:
            middle = (x + width / 2, y + height / 2)
            write(draw, middle, f"{100 * trial.score:.1f}", 15, INK if share > 0.6 else PAPER, "mm")
    below = round(top + height * len(windows)) + _ROW
    _draw_bars(draw, Box(area.x, below, area.w, 0), others, chosen)


def _draw_ranking(draw: ImageDraw.ImageDraw, area: Box, trials: Sequence[Trial], chosen: str) -> None:
    """Draws the trials as bars, stage by stage, since scores compare only within a stage."""
    y = area.y
    for stage, title in _STAGE_TITLES.items():
        ranked = sorted((t for t in trials if t.stage == stage), key=_rank)
        shown = ranked[: max(0, (area.bottom - y) // _ROW - 1)]
        if shown:
            part = f": the best {len(shown)} of {len(ranked)}" if len(shown) < len(ranked) else ""
            write(draw, (area.x, y), title + part, 18)
            _draw_bars(draw, Box(area.x, y + _ROW, area.w, 0), shown, chosen)
            y += _ROW * (len(shown) + 2)


def _draw_bars(draw: ImageDraw.ImageDraw, area: Box, trials: Sequence[Trial], chosen: str) -> None:
    label, longest = area.w * 0.55, area.w * 0.23
    for row, trial in enumerate(trials):
        x, y = area.x + label, area.y + row * _ROW
        is_chosen = _is_chosen(trial, chosen)
        zones = trial.recipe.count(";@")
        name = (f"{zones} zones on " if zones else "") + _essence(trial.recipe)
        write(draw, (area.x, y), name, 14, ACCENT if is_chosen else INK, room=label - 10)
        draw.rectangle(
            (x, y - 9, x + max(1, longest * trial.score), y + 9), ACCENT if is_chosen else heat(0.35)
        )
        basis = f" on {trial.lines} lines" if trial.lines else ""
        write(draw, (x + longest + 8, y), f"{100 * trial.score:.1f}%{basis}", 14, FAINT)


def _rank(trial: Trial) -> tuple[int, float]:
    return -trial.lines if trial.stage == "lines" else 0, -trial.score


def _is_chosen(trial: Trial, chosen: str) -> bool:
    has_its_zones = trial.stage == "lines" or trial.recipe.count(";@") == chosen.count(";@")
    return has_its_zones and _essence(trial.recipe) == _essence(chosen)


def _essence(plan: str) -> str:
    """A trial's label: its base recipe, without the steps that all trials share."""
    steps = plan.partition(";")[0].split("|")
    return "|".join(s for s in steps if s not in _USUAL_STEPS and not s.startswith(_OF_THE_PAGE))
