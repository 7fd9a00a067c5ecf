"""A scanned PDF gives back the scan's own pixels."""

import io
import zlib

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from inkwise.decode.reader import count_pages, read_page
from inkwise.model.errors import InputError
from tests.drawn_pages import text_page

GREY = text_page(lines=2, width=401)[0][:120]
HEIGHT, WIDTH = GREY.shape


def image_of(pdf, pixels):
    return pdf.make_stream(
        zlib.compress(pixels.tobytes()),
        Subtype=Name.Image,
        Width=pixels.shape[1],
        Height=pixels.shape[0],
        BitsPerComponent=8,
        ColorSpace=Name.DeviceGray,
        Filter=Name.FlateDecode,
    )


def scanned(dpi=300, drawing="{w} 0 0 {h} 0 0 cm /Scan Do", pixels=GREY):
    pdf = pikepdf.new()
    w, h = WIDTH * 72 / dpi, HEIGHT * 72 / dpi
    page = pdf.add_blank_page(page_size=(w, h))
    images = Dictionary(Scan=image_of(pdf, pixels), Coarse=image_of(pdf, GREY[::3, ::3]))
    images.Form = pdf.make_stream(
        b"10 0 0 10 0 0 cm /Scan Do",
        Subtype=Name.Form,
        BBox=[0, 0, 10, 10],
        Matrix=[0.1, 0, 0, 0.1, 0, 0],
        Resources=Dictionary(XObject=Dictionary(Scan=images.Scan)),
    )
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
    page.Resources = Dictionary(XObject=images, Font=Dictionary(F=font))
    page.Contents = pdf.make_stream(drawing.format(w=w, h=h).encode())
    return pdf


def content_of(pdf, **options):
    file = io.BytesIO()
    pdf.save(file, **options)
    return file.getvalue()


@pytest.mark.parametrize("dpi", [72, 150, 204, 300, 400, 600])
def test_at_the_scans_own_resolution(dpi):
    page = read_page(content_of(scanned(dpi)))
    assert page.dpi == dpi
    assert np.array_equal(page.pixels, GREY)


@pytest.mark.parametrize(
    "drawing",
    [
        "{w} 0 0 {h} 0 0 cm /Form Do",
        "{w} 0 0 {h} 0 0 cm /Coarse Do /Scan Do",
        "q {w} 0 0 {h} 0 0 cm /Scan Do Q BT 3 Tr /F 9 Tf (old OCR) Tj ET",
    ],
    ids=["in a form", "in layers", "with a text layer"],
)
def test_however_the_scan_is_wrapped(drawing):
    page = read_page(content_of(scanned(200, drawing)))
    assert page.dpi == 200
    assert np.array_equal(page.pixels, GREY)


def test_the_pages_rotation_is_applied():
    pdf = scanned()
    pdf.pages[0].Rotate = 90
    assert np.array_equal(read_page(content_of(pdf)).pixels, np.rot90(GREY, -1))


def test_a_scan_with_margins_is_not_resampled():
    pdf = scanned()
    box = [float(edge) for edge in pdf.pages[0].MediaBox]
    pdf.pages[0].MediaBox = [-3.1, -2.05, box[2] + 1.3, box[3] + 4.17]
    rows = read_page(content_of(pdf)).pixels
    assert any(GREY[HEIGHT // 2].tobytes() in row.tobytes() for row in rows)


def test_a_typeset_page_with_a_logo_is_drawn_at_300_dpi():
    page = read_page(content_of(scanned(100, "BT /F 20 Tf 40 40 Td (Typeset) Tj ET 9 0 0 9 0 0 cm /Scan Do")))
    assert page.dpi == 300
    assert page.pixels[:, 150:].min() == 0


def test_a_password_is_a_clear_refusal():
    with pytest.raises(InputError, match="encrypted"):
        count_pages(content_of(scanned(), encryption=pikepdf.Encryption(user="secret", owner="other")))


def test_a_pdf_that_opens_without_a_password_is_read():
    content = content_of(scanned(), encryption=pikepdf.Encryption(user="", owner="other"))
    assert np.array_equal(read_page(content).pixels, GREY)


@pytest.mark.parametrize("codec", ["/JPXDecode", "/DCTDecode"])
def test_a_broken_image_is_not_taken_for_a_blank_page(codec):
    pdf = scanned()
    pdf.pages[0].Resources.XObject.Scan.write(b"rubbish" * 50, filter=Name(codec))
    with pytest.raises(InputError, match="damaged"):
        read_page(content_of(pdf))
