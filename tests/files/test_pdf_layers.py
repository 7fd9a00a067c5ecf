"""A PDF page is drawn whole, at the resolution of what carries its content."""

import io

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from inkwise.decode.stored_scans import read_again
from inkwise.model.errors import InputError
from inkwise.model.older_reports import UNRECORDED_SIZE
from tests.drawn_pages import text_page

INK = text_page(lines=2, width=600)[0][:144] < 128
WIDTH, HEIGHT = 144, 172.8  # in points: at 300 dpi, the ink is a fifth of the page
WHOLE = np.pad(INK, ((0, 4 * 144), (0, 0)))
FULL, STRIP, CORNER = f"{WIDTH} 0 0 {HEIGHT} 0 0", f"{WIDTH} 0 0 17.28 0 155.52", "9 0 0 9 0 0"
OUTLINES = "".join(f"{x} 90 m {x + 2} 99 {x + 4} 99 {x + 6} 90 c h f " for x in range(9, 130, 9))
FONT = {"/Type": Name.Font, "/Subtype": Name.Type1, "/BaseFont": Name.Helvetica}


class Drawn:
    def __init__(self):
        self.pdf = pikepdf.new()
        self.page = self.pdf.add_blank_page(page_size=(WIDTH, HEIGHT))
        self.page.Resources = Dictionary(XObject=Dictionary(), Font=Dictionary(F=FONT))

    def image(self, pixels, **entries):
        if pixels.dtype == bool:
            content, kind = np.packbits(~pixels, axis=1), {"ImageMask": True, "BitsPerComponent": 1}
        else:
            content, kind = pixels, {"ColorSpace": Name.DeviceGray, "BitsPerComponent": 8}
        size = {"Width": pixels.shape[1], "Height": pixels.shape[0]}
        return self.pdf.make_stream(content.tobytes(), Subtype=Name.Image, **size, **kind, **entries)

    def flat(self, dpi, tone, **entries):
        return self.image(np.full((round(2.4 * dpi), 2 * dpi), tone, np.uint8), **entries)

    def place(self, image, matrix=FULL):
        name = f"/I{len(self.page.Resources.XObject)}"
        self.page.Resources.XObject[name] = image
        return self.draw(f"q {matrix} cm {name} Do Q ")

    def draw(self, operators):
        self.page.contents_add(operators.encode())
        return self

    def content(self):
        self.pdf.save(file := io.BytesIO())
        return file.getvalue()

    def read(self, size=None):
        return read_again(self.content(), 0, size)


def on_paper(dpi=75):
    drawn = Drawn()
    return drawn.place(drawn.flat(dpi, 240))


@pytest.mark.parametrize("ground", [75, 150])
@pytest.mark.parametrize("kind", ["mask", "soft mask", "small stencil", "inline stencil"])
def test_the_text_layer_of_a_layered_scan_sets_the_resolution(kind, ground):
    drawn = on_paper(ground)
    if kind == "mask":
        drawn.place(drawn.flat(ground, 20, Mask=drawn.image(WHOLE)))
    elif kind == "soft mask":
        drawn.place(drawn.flat(ground, 20, SMask=drawn.image(WHOLE * np.uint8(255))))
    elif kind == "small stencil":
        drawn.place(drawn.image(INK[:72]), STRIP)
    else:
        bits = np.packbits(~INK[:72], axis=1).tobytes().hex()
        drawn.draw(f"q {STRIP} cm BI /W 600 /H 72 /IM true /F /AHx ID {bits}> EI Q")
    page = drawn.read()
    assert page.dpi == 300
    assert ((page.pixels[:72] < 128) != INK[:72]).sum() < 0.02 * INK[:72].sum()
    assert drawn.read(UNRECORDED_SIZE).pixels.shape[1] == 2 * ground


@pytest.mark.parametrize("logo", [np.zeros((110, 110), np.uint8), np.eye(57, dtype=bool), np.eye(300) > 0])
def test_a_logo_on_a_scan_does_not(logo):
    drawn = on_paper(200)
    assert drawn.place(drawn.image(logo), CORNER).read().dpi == 200


@pytest.mark.parametrize("side", [5, 300])
def test_outlined_text_counts_as_text(side):
    drawn = Drawn().draw(OUTLINES)
    assert drawn.place(drawn.image(np.zeros((side, side), np.uint8)), CORNER).read().dpi == 300
    assert on_paper().draw(OUTLINES).read().dpi == 300


def test_a_frame_around_a_scan_is_no_text():
    assert on_paper(100).draw("2 2 140 168 re S").read().dpi == 100


def test_a_user_unit_gives_the_true_size():
    scan, typeset = on_paper(300), Drawn().draw(OUTLINES)
    scan.page.UserUnit = typeset.page.UserUnit = 2
    assert [(page.dpi, page.pixels.shape[1]) for page in (scan.read(), typeset.read())] == [
        (150, 600),
        (300, 1200),
    ]
    assert typeset.read(UNRECORDED_SIZE).pixels.shape[1] == 600


def with_field(drawn, is_listed=True, **entries):
    field = Dictionary(
        Type=Name.Annot, Subtype=Name.Widget, Rect=[10, 100, 130, 130], F=4, T="name", **entries
    )
    drawn.page.Annots = [drawn.pdf.make_indirect(field)]
    if is_listed:
        fonts = Dictionary(Font=Dictionary(F=FONT))
        drawn.pdf.Root.AcroForm = Dictionary(Fields=drawn.page.Annots, DA="/F 20 Tf 0 g", DR=fonts)
    return drawn


@pytest.mark.filterwarnings("ignore::pikepdf.PageCopyWarning")  # "no form" is that very fault, on purpose
@pytest.mark.parametrize("kind", ["text", "no appearance", "no form", "tick", "signature"])
def test_form_fields_and_signatures_are_drawn_without_a_highlight(kind):
    drawn = on_paper()
    look = drawn.pdf.make_stream(b"5 5 100 9 re f", Subtype=Name.Form, BBox=[0, 0, 120, 30])
    entries = {
        "no appearance": {"FT": Name.Tx, "V": "Morning Star"},
        "tick": {"FT": Name.Btn, "V": Name.Yes, "AS": Name.Yes, "AP": Dictionary(N=Dictionary(Yes=look))},
        "signature": {"FT": Name.Sig, "AP": Dictionary(N=look)},
    }.get(kind, {"FT": Name.Tx, "V": "Morning Star", "AP": Dictionary(N=look)})
    page = with_field(drawn, kind != "no form", **entries).read()
    field = page.pixels[180:300, 45:540]
    assert page.dpi == 300
    assert (field < 100).mean() > 0.05
    assert np.median(field) == 240


@pytest.mark.parametrize(("key", "value"), [("/NeedsRendering", True), ("/Collection", Dictionary())])
def test_a_page_that_only_asks_for_another_viewer_is_refused(key, value):
    drawn = on_paper()
    drawn.pdf.Root[key] = value
    with pytest.raises(InputError, match=r"XFA|portfolio"):
        drawn.read()
