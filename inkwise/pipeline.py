"""One page, forward: Page -> scene -> search -> Plan -> bitmap and Report."""

import math
import time
from dataclasses import replace

import numpy as np

from inkwise.geometry import Bitmap, Box
from inkwise.layout.rast import find_lines
from inkwise.layout.survey import survey
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.readers import open_reader
from inkwise.options import Options
from inkwise.outputs.report import Report
from inkwise.pages.limits import Limits
from inkwise.pages.page import Page
from inkwise.recipes.alignment import deskewed, enlarged, turned, turned_box
from inkwise.recipes.recipe import Plan, Turn, Zone
from inkwise.recipes.render import align, render_plan
from inkwise.recipes.syntax import parse_plan
from inkwise.resolution import judge_dpi
from inkwise.result import Result
from inkwise.search import paper
from inkwise.search.auto import AutoSearch
from inkwise.search.desk import ReadingDesk
from inkwise.search.orientation import upright_turn
from inkwise.search.outcome import Outcome
from inkwise.search.race import Track
from inkwise.search.scale import auto_scale
from inkwise.search.scene import Scene

_LEAST_SKEW = 0.15  # degrees; less is not worth the blur of resampling
_BACK: dict[int, Turn] = {0: 0, 90: 270, 180: 180, 270: 90}


def binarize_page(page: Page, options: Options, threads: int = 1) -> Result:
    return _PageRun(page, options, threads).result()


def with_reading(result: Result, options: Options) -> Result:
    """Reads the bitmap, if the report holds no text yet."""
    if result.report.reading is not None:
        return result
    scene = Scene.of(result.image)
    desk, lexicon = ReadingDesk(open_reader(options.reader, options.lang, True)), Lexicon(options.lang)
    turn = upright_turn(scene, 1, desk, lexicon)
    upright = turned(result.image, turn)
    reading = desk.page(upright).mapped(lambda box: turned_box(box, _BACK[turn], Box.of(upright)))
    update = {"reading": reading.model_copy(update={"turn": turn}), "text_source": "bitmap"}
    return Result(result.image, result.report.model_copy(update=update))


class _PageRun:
    def __init__(self, page: Page, options: Options, threads: int) -> None:
        self._started = time.perf_counter()
        self._page, self._options = page, options
        self._given = parse_plan(options.method) if options.method else None
        self._scene = Scene.of(align(page.pixels, self._given) if self._given else page.pixels)
        self._turn: Turn = 0
        self._skew = 0.0
        self._lexicon: Lexicon | None = None
        # A given plan is applied with no OCR at all, unless the options ask for something that takes it.
        if not self._given or options.needs_text or options.rotate:
            self._desk = ReadingDesk(open_reader(options.reader, options.lang, True), threads)
            self._lexicon = Lexicon(options.lang, options.words, options.edit_distance)
            self._set_upright(self._lexicon)
        if options.deskew and not (self._given and (self._given.base.skew or self._given.zones)):
            self._straighten()
        self._dpi, self._dpi_assumed = self._resolution()

    def result(self) -> Result:
        scale = self._scale()
        Limits().check_size(self._scene.canvas.frame.w * scale, self._scene.canvas.frame.h * scale)
        outcome = self._search(scale)
        if self._options.needs_text and outcome.reading is None:
            outcome = self._with_text(outcome)
        plan, bitmap, outcome = self._delivered(outcome)
        return Result(bitmap, self._report(plan, bitmap, outcome))

    def _set_upright(self, lexicon: Lexicon) -> None:
        self._turn = upright_turn(self._scene, self._legible_scale(), self._desk, lexicon)
        if self._turn:
            self._scene = Scene.of(turned(self._scene.canvas.pixels, self._turn))

    def _straighten(self) -> None:
        found = self._scene.survey
        lines = find_lines(found.letters, found.height, self._scene.canvas.frame)
        skew = round(math.degrees(math.atan(np.median([line.slope for line in lines]))), 2) if lines else 0
        if abs(skew) >= _LEAST_SKEW:
            self._skew = skew
            self._scene = Scene.of(deskewed(self._scene.canvas.pixels, skew))

    def _resolution(self) -> tuple[float, bool]:
        if self._options.input_dpi:
            return self._options.input_dpi, False
        return judge_dpi(self._page.dpi, self._scene.survey, max(self._page.pixels.shape[:2]))

    def _legible_scale(self) -> int:
        found, dpi = self._scene.survey, self._options.input_dpi or self._page.dpi
        return auto_scale(found.height, self._scene.canvas.frame, dpi, Limits().max_megapixels * 1e6)

    def _scale(self) -> float:
        options = self._options
        if options.dpi:
            return min(16, max(0.05, round(options.dpi / self._dpi, 6)))
        if options.scale != "auto":
            return options.scale
        if stated := options.method or options.prefer:
            return parse_plan(stated).base.scale
        return self._legible_scale() if options.search == "auto" else 1

    def _search(self, scale: float) -> Outcome:
        options, scene = self._options, self._scene
        grey = "black" if options.drop_colour else "luma"
        if self._given:
            upright = _turned_zones(self._given, self._turn, Box.of(align(self._page.pixels, self._given)))
            return Outcome(upright.with_base(scale=scale, **({"grey": grey} if options.drop_colour else {})))
        assert self._lexicon
        if options.search == "auto":
            outcome = AutoSearch(scene, Track(scene.canvas, self._desk, self._lexicon), options, scale).run()
            return replace(outcome, pictures=tuple(scene.pictures))
        desk = ReadingDesk(open_reader(options.reader, options.lang, False), self._desk.threads)
        image = enlarged(scene.canvas.grey(grey), scale)
        outcome = paper.search(
            image, scene.survey if scale == 1 else survey(image), options, desk, self._lexicon
        )
        outcome = outcome.mapped(lambda box: box.scaled(1 / scale))
        return replace(outcome, plan=outcome.plan.with_base(scale=scale, grey=grey))

    def _with_text(self, outcome: Outcome) -> Outcome:
        assert self._lexicon
        compared = outcome.comparison
        from_scan = (
            compared is not None and compared.original > compared.result and not self._options.drop_colour
        )
        reading = Track(self._scene.canvas, self._desk, self._lexicon).read_page(
            None if from_scan else outcome.plan
        )
        return replace(outcome, reading=reading, text_source="scan" if from_scan else "bitmap")

    def _delivered(self, outcome: Outcome) -> tuple[Plan, Bitmap, Outcome]:
        """The search saw the page upright. Unless asked, it goes out the way it came."""
        stays_turned = self._turn if not self._options.rotate else 0
        back, frame = _BACK[stays_turned], self._scene.canvas.frame
        base = outcome.plan.base
        turn = (base.turn + self._turn - stays_turned) % 360
        plan = _turned_zones(outcome.plan, back, frame).with_base(turn=turn, skew=base.skew + self._skew)
        bitmap = render_plan(self._page.pixels, plan) if self._turn else self._scene.canvas.render(plan)
        whole = Box.of(bitmap)
        outcome = outcome.mapped(
            lambda box: turned_box(box, back, frame).scaled(base.scale).intersection(whole)
        )
        if outcome.reading:
            outcome = replace(outcome, reading=outcome.reading.model_copy(update={"turn": stays_turned}))
        return plan, bitmap, outcome

    def _report(self, plan: Plan, bitmap: Bitmap, outcome: Outcome) -> Report:
        options, lexicon = self._options, self._lexicon
        searched = self._given is None
        conditions = {
            "has_picture": bool(outcome.pictures),
            "rotated": bool(self._turn),
            "dpi_assumed": self._dpi_assumed,
            "no_dictionary": searched and lexicon is not None and not lexicon.covers_every_language,
        }
        return Report(
            source=self._page.name,
            scanner_tags=dict(self._page.scanner_tags),
            lang=options.lang,
            search=options.search if searched else "none",
            effort=options.effort if searched and options.search == "auto" else None,
            recipe=str(plan),
            scale=plan.base.scale,
            width=bitmap.shape[1],
            height=bitmap.shape[0],
            dpi=options.dpi or round(self._dpi * plan.base.scale, 2),
            score=_rounded(outcome.score),
            score_kind=outcome.score_kind if outcome.score is not None else "none",
            dictionary_ratio=_rounded(outcome.dictionary_ratio),
            dictionaries=lexicon.tags if lexicon and searched else (),
            flags=(*outcome.flags, *(flag for flag, holds in conditions.items() if holds)),
            seconds=round(time.perf_counter() - self._started, 3),
            sample_lines=outcome.sample_lines,
            pictures=outcome.pictures,
            trials=outcome.trials,
            comparison=outcome.comparison,
            text_source=outcome.text_source,
            reading=outcome.reading,
        )


def _turned_zones(plan: Plan, clockwise: int, frame: Box) -> Plan:
    if not clockwise:
        return plan
    zones = (
        Zone(box=turned_box(z.box.intersection(frame), clockwise, frame), recipe=z.recipe) for z in plan.zones
    )
    return Plan(base=plan.base, zones=tuple(zone for zone in zones if zone.box.area))


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
