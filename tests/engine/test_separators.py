import io

import cv2
import numpy as np
import pytest
import zxingcpp
from PIL import Image

import inkwise


def scanned(kind, skew=0, note=None, colour=(240, 238, 230)):
    """A sheet with a code, as a scanner gives it: askew, blurred, unevenly lit, grainy, and in a JPEG."""
    code = zxingcpp.create_barcode("BOX-0042", getattr(zxingcpp.BarcodeFormat, kind))
    bars = np.asarray(code.to_image(scale=3 if kind.startswith("Code") else 8, add_quiet_zones=False))
    page = np.full((1170, 830), 255, np.uint8)
    page[300 : 300 + len(bars), 150 : 150 + bars.shape[1]] = bars
    if note:
        cv2.putText(page, "7", (200, 300 + len(bars) + note), cv2.FONT_HERSHEY_SIMPLEX, 0.7, 110, 2)
    page = cv2.warpAffine(page, cv2.getRotationMatrix2D((415, 585), skew, 1), (830, 1170), borderValue=255)
    light = cv2.GaussianBlur(page, (0, 0), 0.8) / 300 + 0.15 - np.linspace(0, 0.05, 830)
    grain = np.random.default_rng(0).normal(0, 2, (1170, 830, 1))
    file = io.BytesIO()
    Image.fromarray((light[..., None] * colour + grain).clip(0, 255).astype(np.uint8)).save(file, "JPEG")
    return file.getvalue()


def report_of(scan, **options):
    return inkwise.binarize(scan, method="otsu", input_dpi=100, **options).report


@pytest.mark.parametrize(
    ("kind", "skew", "colour"),
    [
        ("QRCode", 0, (240, 238, 230)),
        ("QRCode", 4, (250, 235, 120)),
        ("DataMatrix", -2, (240, 238, 230)),
        ("Code128", 3, (245, 190, 200)),
        ("Code39", -2, (240, 238, 230)),
    ],
)
def test_a_sheet_is_a_separator_only_if_its_code_is_all_that_it_has(kind, skew, colour):
    assert "separator" in report_of(scanned(kind, skew, None, colour), separate="barcode").flags
    with_a_note = report_of(scanned(kind, skew, 45, colour), separate="barcode")
    assert "separator" not in with_a_note.flags
    assert [(code.text, code.format) for code in with_a_note.barcodes] == [("BOX-0042", kind)]


def test_a_codes_box_is_in_the_results_pixels_whatever_the_options():
    report = report_of(scanned("QRCode"), scale=2)
    assert "separator" not in report.flags
    assert np.allclose(report.barcodes[0].box, (300, 600, 336, 336), atol=6)
    assert "separator" not in report_of(scanned("QRCode"), separate="blank").flags
