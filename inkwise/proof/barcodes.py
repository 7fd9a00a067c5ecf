"""A barcode that decodes on the scan must decode on the result."""

from inkwise.analysis.barcodes import find_barcodes
from inkwise.model.box import Box
from inkwise.model.report import Barcode
from inkwise.prepare.page import PreparedPage
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.sauvola import Sauvola
from inkwise.render.recipe import Plan, Recipe, Zone

_MOST_CODES = 50
_RIM, _QUIET_ZONE = 0.04, 0.3  # of a code's longer side


def read_codes_back(page: PreparedPage, plan: Plan, repair: bool) -> tuple[Plan, list[Box]]:
    """The plan with a zone for each code, and the places of those that no longer decode.

    A method that is fitted to letters bends modules. A forgiving reader may still decode them and a fussier
    one not, so a code gets a plain threshold even where the page's own would pass.
    """
    lost = []
    for code in page.barcodes[:_MOST_CODES]:
        zones = (Zone.of("mark", recipe, _around(code, _RIM, page)) for recipe in _recipes(code, page))
        plans = [*(plan.with_zones(zone) for zone in zones), plan] if repair else [plan]
        decoding = next((one for one in plans if _decodes(code, one, page)), None)
        plan = decoding or plan
        lost += [] if decoding else [code.box]
    return plan, lost


def _recipes(code: Barcode, page: PreparedPage) -> list[Recipe]:
    """Blur fills the gaps between modules, so the first is sharpened by about half a small code's module."""
    side = page.scale * max(code.box.w, code.box.h)
    plain = Recipe(method=Otsu(), invert=page.is_negative)
    local = Sauvola(w=min(max(15, round(side / 4)), 255) | 1, k=0.1)
    return [plain.but(sharpen=round(min(side / 48, 3 * page.scale, 6), 1)), plain, plain.but(method=local)]


def _around(code: Barcode, share: float, page: PreparedPage) -> Box:
    reach = share * max(code.box.w, code.box.h)
    return code.box.grown(reach, reach).intersection(page.canvas.frame)


def _decodes(code: Barcode, plan: Plan, page: PreparedPage) -> bool:
    window = _around(code, _QUIET_ZONE, page).scaled(plan.base.scale)
    return any(one.text == code.text for one in find_barcodes(page.canvas.render(plan)[window.slices]))
