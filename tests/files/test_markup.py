"""hOCR and ALTO say where their words are, and on which image."""

from functools import cache
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest
from hocr_spec import HocrValidator
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.box import Box
from inkwise.model.reading import Line, Reading
from tests.files.test_outputs import HOSTILE, line, result

ROWS = ("Jagged gypsy pigs jumping by", "the mill and the farm house")
FEET = (90, 170)


@cache
def typed():
    image = Image.new("L", (620, 240), 235)
    for row, foot in zip(ROWS, FEET, strict=True):
        ImageDraw.Draw(image).text((40, foot), row, fill=20, font=ImageFont.load_default(36), anchor="ls")
    return np.asarray(image)


def written(page, folder):
    for name in ("page.hocr", "page.xml"):
        page.save(folder / name)
    report = HocrValidator(profile="standard").validate(str(folder / "page.hocr"))
    assert [str(item) for item in report.items if item.level in ("ERROR", "FATAL", "WARN")] == []
    return ElementTree.parse(folder / "page.hocr"), ElementTree.parse(folder / "page.xml")


def boxes(alto):
    strings = alto.iterfind(".//{*}String")
    return [
        Box(*(int(string.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))) for string in strings
    ]


def baselines(alto):
    lines = alto.iterfind(".//{*}TextLine")
    return [np.array([point.split(",") for point in row.get("BASELINE").split()], int) for row in lines]


def test_baselines_pass_over_descenders(tmp_path):
    hocr, alto = written(inkwise.binarize(typed(), method="otsu"), tmp_path)
    for points, row, foot in zip(
        baselines(alto), hocr.iterfind(".//*[@class='ocr_line']"), FEET, strict=True
    ):
        assert points[:, 1] == pytest.approx([foot, foot], abs=2)
        (*_, bottom), (_, slope, offset) = (part.split() for part in row.get("title").split(";"))
        assert (float(slope), int(bottom) + int(offset)) == (
            pytest.approx(0, abs=0.01),
            pytest.approx(foot, abs=2),
        )


def test_master_boxes_fit_a_scan_that_was_sideways_askew_and_oblong(tmp_path):
    askew = cv2.warpAffine(typed(), cv2.getRotationMatrix2D((310, 120), -2, 1), (620, 240), borderValue=235)
    master = cv2.resize(np.rot90(askew), (240, 465), interpolation=cv2.INTER_AREA)
    blank = Image.new("L", (50, 50), 235)
    blank.save(tmp_path / "fax.tif", save_all=True, append_images=[Image.fromarray(master)], dpi=(200, 150))
    options = {"method": "turn=90|skew=2|scale=2|otsu", "coordinates": "master"}
    _, page = inkwise.binarize_pages(tmp_path / "fax.tif", **options)
    hocr, alto = written(page, tmp_path)

    about = hocr.find(".//*[@class='ocr_page']").get("title")
    assert about == 'bbox 0 0 240 465; image "fax.tif"; ppageno 1; scan_res 200 150'
    assert [alto.find(".//{*}Page").get(key) for key in ("PHYSICAL_IMG_NR", "WIDTH", "HEIGHT")] == [
        "2",
        "240",
        "465",
    ]
    assert (alto.findtext(".//{*}fileName"), alto.find(".//{*}TextBlock").get("ROTATION")) == (
        "fax.tif",
        "90",
    )
    uncovered = master < 128
    for box in boxes(alto):
        assert (master[box.slices] < 128).mean() > 0.08
        uncovered[box.grown(2, 2).slices] = False
    assert uncovered.sum() < 0.01 * (master < 128).sum()
    (x, y), (end_x, end_y) = baselines(alto)[0]
    assert ((x + end_x) / 2, y > end_y) == (pytest.approx(FEET[0], abs=4), True)


def test_language_and_direction(tmp_path):
    rows = ("the parish clerk", "das schwere Buch", "שלום עולם")
    lines = tuple(Line(words=line(row, 40 * n).words, paragraph=n) for n, row in enumerate(rows))
    hocr, alto = written(result(reading=Reading(lines=lines), lang="eng+frk", source=HOSTILE), tmp_path)
    expected = [("en", "ltr"), ("de", "ltr"), ("en", "rtl")]
    assert [(par.get("lang"), par.get("dir")) for par in hocr.iterfind(".//{*}p")] == expected
    assert [
        (one.get("LANG"), one.get("BASEDIRECTION")) for one in alto.iterfind(".//{*}TextBlock")
    ] == expected
    assert (
        written(result(reading=Reading(lines=lines), lang="my_model"), tmp_path)[0].find(".//*[@lang]")
        is None
    )


def test_alto_marks_broken_words(tmp_path):
    rows = ("the com-", "mittee is well-", "known in Nord⸗", "Holland - 1914-", "1918 and over-")
    reading = Reading(lines=tuple(line(row, 30 * n) for n, row in enumerate(rows)))
    _, alto = written(result(reading=reading), tmp_path)
    halves = [
        [one.get(key) for key in ("CONTENT", "SUBS_TYPE", "SUBS_CONTENT")]
        for one in alto.iterfind(".//*[@SUBS_TYPE]")
    ]
    assert halves == [
        ["com", "HypPart1", "committee"],
        ["mittee", "HypPart2", "committee"],
        ["well", "HypPart1", "well-known"],
        ["known", "HypPart2", "well-known"],
        ["Nord", "HypPart1", "Nord-Holland"],
        ["Holland", "HypPart2", "Nord-Holland"],
        ["over", "HypPart1", None],
    ]
    assert [row[-1].get("CONTENT") for row in alto.iterfind(".//{*}TextLine")] == [
        "-",
        "-",
        "⸗",
        "1914-",
        "-",
    ]
