"""From a scan to the page that is thresholded: its geometry, its lines, its language and its scale."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import cv2

from inkwise.analysis.lines import (
    TypeSize,
    as_lines,
    beneath_show_through,
    find_lines,
    small_print,
    surveyed,
    type_size,
)
from inkwise.analysis.regions import Regions, find_regions
from inkwise.geometry.affine import Turn, turned
from inkwise.geometry.alignment import Alignment
from inkwise.geometry.warp import Between
from inkwise.model.box import Box
from inkwise.model.limits import Limits
from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import Barcode, Sought
from inkwise.model.segmentation import PageLine
from inkwise.ocr.language_tags import AUTO
from inkwise.ocr.session import OcrSession
from inkwise.ocr.tesseract.languages import choosable_languages, require_languages
from inkwise.options import Options
from inkwise.prepare.cuts import UNCUT, Cut
from inkwise.prepare.resolution import choose_scale
from inkwise.prepare.shaping import dewarped, padded, shared_size, straightened, trimmed
from inkwise.prepare.view import PageView, bent_outline
from inkwise.reading.language import find_language
from inkwise.reading.orientation import UPRIGHT, Way, find_way, settled_lines
from inkwise.reading.table import LineTable
from inkwise.render.canvas import Canvas
from inkwise.render.methods.learned.method import Learned
from inkwise.render.recipe import Plan, Recipe

_CLEAR = 0.65  # the legibility under which show-through may have misled the survey
_NEGATIVE = 0.8  # the share of a negative page's writing that is light
_AS_IT_LIES = {"rotate": False, "deskew": False, "dewarp": False, "crop": "none"}


@dataclass(frozen=True)
class PreparedPage:
    """The canvas lies as the page will be delivered. Every box and line is in its pixels, before scaling."""

    table: LineTable
    shape: Alignment
    size: TypeSize
    scale: float
    rough: Sequence[PageLine]  # as they were found; none if nothing is to be read
    way: Way
    was_rotated: bool  # the scan lay sideways or upside down
    not_found: tuple[Sought, ...]
    shows_through: bool  # so strongly that only its darkest ink is its own
    outline: Array | None = None  # of its sheet, where the crop has told it

    @property
    def canvas(self) -> Canvas:
        return self.table.canvas

    @property
    def session(self) -> OcrSession:
        return self.table.session

    @property
    def options(self) -> Options:
        return self.session.options

    @cached_property
    def lines(self) -> list[PageLine]:
        """The lines, each fitted to its ink, with its direction and polarity."""
        if not self.rough:
            return []
        rough = list(self.rough)
        for picture in self._as_scanned.pictures() if self.options.ocr != "tesseract" else ():
            first = 1 + max(line.id for line in rough)
            found = small_print(self.canvas.scan, picture, rough)
            rough += (replace(line, id=number) for number, line in enumerate(found, first))
        return settled_lines(rough, self.way, self._as_scanned.dark_grounds, self.table)

    @cached_property
    def is_negative(self) -> bool:
        """Whether the page is mostly dark, and nearly all of its writing is light."""
        light = sum(line.length for line in self.lines if line.is_light)
        dark = sum(box.area for box in self._as_scanned.dark_grounds)
        return (
            light > _NEGATIVE * sum(line.length for line in self.lines) and 2 * dark > self.canvas.frame.area
        )

    @cached_property
    def regions(self) -> Regions:
        return (
            find_regions(cv2.bitwise_not(self.canvas.scan.pixels), self.outline)
            if self.is_negative
            else self._as_scanned
        )

    @cached_property
    def _as_scanned(self) -> Regions:
        return find_regions(self.canvas.edge_to_edge(), self.outline)

    @property
    def barcodes(self) -> list[Barcode]:
        return self._as_scanned.barcodes

    def fitted(self, recipe: Recipe) -> Recipe:
        """Gives the recipe the page's scale and type height, and drops colour if the options say so."""
        if isinstance(recipe.method, Learned):
            recipe = recipe.but(method=recipe.method.for_type(self.scale * self.size.height))
        return recipe.but(scale=self.scale, grey="black" if self.options.drop_colour else recipe.grey)

    def placed(self, plan: Plan) -> Plan:
        """Gives the plan the page's geometry. `exact` is left out if nothing is resampled."""
        is_exact = self.shape.exact and (self.shape.resamples or self.scale != 1)
        return plan.with_base(**vars(replace(self.shape, exact=is_exact)))


def prepare(
    page: Page, given: Plan | None, options: Options, threads: int = 1, cut: Cut = UNCUT
) -> PreparedPage:
    """Finds the page's lines, language, geometry and scale. Under a given plan it runs no OCR, unless an
    option needs it."""
    shape = given.base.shape if given else Alignment(exact=True)
    shape = replace(shape, crop=shape.crop or cut.crop)
    canvas = Canvas(page.pixels, shape)
    found = surveyed(canvas.scan.grey())
    reads = not given or options.needs_text or options.rotate
    rough = find_lines(canvas.scan, found, options.ocr) if reads or options.lang == AUTO else []
    table = _in_its_language(rough, canvas, options, threads)
    way, legibility = find_way(rough, table) if reads and rough else (UPRIGHT, 0)
    darkest = beneath_show_through(canvas.scan.grey(), found) if not given and legibility < _CLEAR else None
    if darkest:  # the detector, too, joins its lines to the true ones
        found, rough = darkest, as_lines(darkest.lines)
    # Asking for text must change no pixel, so under a given plan only `rotate` lets the way count.
    seen = way if not given or options.rotate else UPRIGHT
    view = PageView(canvas, shape, cut_out=cut.paper)
    reshapes = options.dewarp or options.deskew or options.crop == "content" or shared_size(options)
    if reshapes and not (given and given.is_fitted):
        view = _reshaped(view.turned(-seen.heading % 360), page, () if given else rough, options)
    kept = way.turn if options.rotate else 0
    final = replace(view.shape, turn=(view.shape.turn + kept) % 360)
    if final != shape:
        canvas = view.canvas if view.turn == kept and view.shape != shape else Canvas(page.pixels, final)
        move = Between(shape.transform(Box.of(page.pixels)), final.transform(Box.of(page.pixels)))
        rough = [_forward(line.moved(move.points)) for line in rough]
        rough = [line for line in rough if line.box.intersection(canvas.frame).area]
        table = LineTable(canvas, table.session)
    if view.shape.dewarp != shape.dewarp or seen.heading:
        found = surveyed(turned(canvas.scan.grey(), -(seen.heading + kept) % 360))
    size = type_size(found, () if given else rough)
    scale = choose_scale(page, size, options)
    Limits().check_size(canvas.frame.w * scale, canvas.frame.h * scale)
    delivered = way._replace(heading=(way.heading + kept) % 360)
    outline = bent_outline(cut.paper, final, Box.of(page.pixels))
    return PreparedPage(
        table,
        final,
        size,
        scale,
        rough if reads else [],
        delivered,
        bool(way.turn),
        view.not_found,
        bool(darkest),
        outline,
    )


def lies_sideways(page: Page, options: Options) -> bool:
    """Whether OCR reads the whole scan at a quarter turn. Columns of Japanese stand upright."""
    return prepare(page, None, options.model_copy(update=_AS_IT_LIES)).way.turn % 180 == 90


def adopted(given: Plan, page: PreparedPage) -> Plan:
    """Fits a given plan to the page's scale, and turns its zones as the page was turned."""
    back = Turn(page.canvas.frame, given.base.turn - page.shape.turn)
    plan = given.moved(back.box_back, back.frame) if back.clockwise else given
    return Plan(base=page.fitted(plan.base), zones=plan.zones).with_base(**vars(page.shape))


def _in_its_language(rough: Sequence[PageLine], canvas: Canvas, options: Options, threads: int) -> LineTable:
    """Opens the line table in the page's language, or in the usual one if none can be told."""
    session = OcrSession(options, threads)
    if options.lang == AUTO:
        require_languages(options.usual_lang or AUTO)
        session = session.in_language(options.usual_lang or choosable_languages()[0])
        found = find_language(rough, LineTable(canvas, session), options.usual_lang) if rough else None
        session = session.in_language(found) if found else session
    return LineTable(canvas, session)


def _reshaped(view: PageView, page: Page, rough: Sequence[PageLine], options: Options) -> PageView:
    shape = view.shape
    if options.dewarp and not (shape.dewarp or shape.skew):
        view = dewarped(view, page.pixels, rough)
    if options.deskew and not (shape.skew or view.shape.dewarp):
        view = straightened(view, page.pixels)
    if options.crop == "content":
        return trimmed(view, page.pixels, options)
    shared = shared_size(options)
    return padded(view, page.pixels, shared) if shared else view


def _forward(rough: PageLine) -> PageLine:
    """Makes a line run to the right or down, as a detector gives it."""
    return rough.reversed() if 135 < rough.heading <= 315 else rough
