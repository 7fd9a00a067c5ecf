import cv2
import numpy as np
import pytest
import zxingcpp

import inkwise
from inkwise.analysis.barcodes import find_barcodes
from inkwise.model.box import Box
from tests.drawn_pages import text_page


def with_code(text, kind, module=4):
    code = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, kind))
    bars = np.asarray(code.to_image(scale=module, add_quiet_zones=False))
    page, box = np.full((900, 1000), 255, np.uint8), Box.of(bars).moved(150, 200)
    page[box.slices] = bars
    return cv2.GaussianBlur(page // 4 * 3 + 40, (0, 0), 0.8), box


@pytest.mark.parametrize("kind", ["QRCode", "DataMatrix", "PDF417", "Aztec", "Code128", "Code39"])
def test_a_code_gives_its_text_its_format_and_its_box(kind):
    page, box = with_code("BOX-0042", kind)
    [code] = find_barcodes(page)
    assert (code.text, code.format) == ("BOX-0042", kind)
    assert code.box.intersection(box).area > 0.8 * code.box.union(box).area


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_a_code_is_read_at_any_quarter_turn_and_in_colour(turns):
    page = np.rot90(cv2.cvtColor(with_code("7731", "Code128")[0], cv2.COLOR_GRAY2RGB), turns)
    assert [code.text for code in find_barcodes(page)] == ["7731"]


def test_a_qr_code_is_read_on_a_negative():
    assert [code.text for code in find_barcodes(255 - with_code("Akte 7/ü", "QRCode")[0])] == ["Akte 7/ü"]


@pytest.mark.parametrize(("kind", "module"), [("QRCode", 3), ("QRCode", 14), ("Code128", 3)])
def test_a_code_is_no_picture_and_decodes_on_the_result(kind, module):
    page, box = with_code("ASN004217", kind, module)
    text = text_page(lines=2, width=1000)[0]
    page[: len(text)] = text
    result = inkwise.binarize(page[: box.bottom + 60], effort="fast")
    assert [code.text for code in find_barcodes(result.image)] == ["ASN004217"]
    assert kind != "QRCode" or cv2.QRCodeDetector().detectAndDecode(result.image)[0] == "ASN004217"
    assert result.report.pictures == result.report.lost == ()


@pytest.mark.parametrize("shape", [(1, 1), (2, 900), (600, 500)])
def test_noise_holds_no_code(shape):
    assert find_barcodes(np.random.default_rng(0).integers(0, 256, shape, np.uint8)) == []
