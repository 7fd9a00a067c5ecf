"""The promised Python surface."""

import ast
import inspect
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.model.flags import FLAG_MEANINGS
from inkwise.model.page import Page
from inkwise.overrides import adjusted_plan, override
from inkwise.search.uniform import choose_uniform
from tests.drawn_pages import text_page, word_f1

RELEASED_NAMES = """DependencyError InkwiseError InputError OptionError Options Report Result
binarize binarize_pages find_text""".split()
RELEASED_OPTIONS = """lang effort search method prefer scale dpi input_dpi rotate deskew drop_colour words
reader lines grid_w grid_k edit_distance format text multipage pdf_image allow_incomplete""".split()
RELEASED_FLAGS = """ink_lost low_confidence worse_than_original unreadable wrong_language no_text blank
rotated spread has_picture dpi_assumed no_dictionary hidden_text font_missing comments_left_out
separator blurred""".split()
RELEASED_REPORT_FIELDS = """version source scan part geometry scanner_tags lang likely_lang search effort
recipe scale width height dpi score score_kind dictionary_ratio engines dictionaries flags seconds
sample_lines pictures lost barcodes trials comparison override pdf text_source reading edits
uncorrected""".split()
NEW_OPTIONS = """ocr crop split page_order dewarp tone pdf_pages coordinates blank mets meta quality
separate usual_lang""".split()


def test_the_public_names_are_the_released_ones():
    assert sorted(inkwise.__all__) == sorted(RELEASED_NAMES)
    assert all(getattr(inkwise, name) for name in RELEASED_NAMES)
    assert sorted(inkwise.Options.model_fields) == sorted(RELEASED_OPTIONS + NEW_OPTIONS)
    for function in (inkwise.binarize, inkwise.binarize_pages):
        assert list(inspect.signature(function).parameters) == ["source", "options", "threads", "changes"]
    assert list(inspect.signature(inkwise.find_text).parameters) == ["source", "detector"]


@pytest.mark.parametrize(
    "stored", sorted((Path(__file__).parent / "fixtures").glob("report-*.json")), ids=str
)
def test_a_released_report_opens_whole(stored):
    written = json.loads(stored.read_text())
    report = inkwise.Report.model_validate(written)
    assert report.model_dump(mode="json", include=set(written)) == written
    assert inkwise.Options(method=report.recipe).method == report.recipe


def test_the_flags_and_the_reports_fields_are_the_released_ones():
    assert sorted(FLAG_MEANINGS) == sorted(RELEASED_FLAGS)
    assert sorted(inkwise.Report.model_fields) == sorted(RELEASED_REPORT_FIELDS)


def test_each_flag_that_the_engine_raises_has_a_meaning_and_is_in_the_manual():
    package = Path(inkwise.__file__).parent
    nodes = (node for path in package.rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes())))
    calls = (
        node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("flagged")
    )
    raised = {keyword.arg for call in calls for keyword in call.keywords if keyword.arg}
    assert {"blank", "blurred"} <= raised <= FLAG_MEANINGS.keys()
    manual = (Path(__file__).parents[2] / "docs/formats.md").read_text()
    assert [flag for flag in FLAG_MEANINGS if f"`{flag}`" not in manual] == []


def test_every_kind_of_source_gives_the_same_pixels(tmp_path):
    grey = text_page(lines=2)[0]
    Image.fromarray(grey).save(path := tmp_path / "page.png")
    sources = [path, str(path), path.read_bytes(), Image.fromarray(grey), grey, np.dstack([grey] * 3)]
    first, *others = (inkwise.binarize(source, method="sauvola").image for source in sources)
    assert first.dtype == np.uint8
    assert set(np.unique(first)) == {0, 255}
    assert all(np.array_equal(first, other) for other in others)


def test_a_multi_page_file_never_loses_pages_silently(tmp_path):
    image = Image.fromarray(text_page(lines=1)[0])
    image.save(path := tmp_path / "two.tif", save_all=True, append_images=[image])
    with pytest.raises(inkwise.InputError, match="binarize_pages"):
        inkwise.binarize(path)
    assert len(list(inkwise.binarize_pages(path, method="otsu"))) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"colour": 1}, "no such option"), ({"scale": 7}, "scale"), ({"dpi": 600, "scale": 2}, "only one")],
)
def test_a_wrong_option_is_one_clear_line(options, cause):
    with pytest.raises(inkwise.OptionError, match=cause):
        inkwise.binarize(text_page()[0], **options)


def test_words_come_as_a_file_or_a_list(tmp_path):
    (tmp_path / "names.txt").write_text("Xantiro\n")
    page = Image.new("L", (700, 160), 235)
    ImageDraw.Draw(page).text((40, 50), "Xantiro Xantiro Xantiro", 20, ImageFont.load_default(36))
    search = {"search": "paper", "grid_w": [40], "grid_k": [0.3]}
    ratios = [
        inkwise.binarize(page, words=words, **search).report.dictionary_ratio
        for words in ([], ["xantiro"], tmp_path / "names.txt")
    ]
    assert ratios == [0, 1, 1]


@pytest.mark.parametrize(("stated", "assumed"), [(300, False), (200, False), (72, True), (None, True)])
def test_an_implausible_dpi_is_estimated_from_the_type(stated, assumed, tmp_path):
    Image.fromarray(text_page(size=38)[0]).save(
        path := tmp_path / "a.png", **({"dpi": (stated,) * 2} if stated else {})
    )
    report = inkwise.binarize(path, method="otsu").report
    assert ("dpi_assumed" in report.flags) == assumed
    assert report.dpi == (300 if assumed else stated)


def test_the_pixel_limit_counts_after_scaling(monkeypatch):
    monkeypatch.setenv("INKWISE_MAX_MEGAPIXELS", "0.5")
    grey = text_page()[0]
    assert inkwise.binarize(grey, method="otsu").image.shape == grey.shape
    with pytest.raises(inkwise.InputError, match="INKWISE_MAX_MEGAPIXELS"):
        inkwise.binarize(grey, method="otsu", dpi=600, input_dpi=300)


def test_find_text_gives_a_box_for_each_line():
    assert [len(inkwise.find_text(text_page(lines=4)[0], name)) for name in ("smear", "cluster")] == [4, 4]


def test_an_override_is_read_again_and_remembers_the_search():
    grey, text = text_page(lines=3)
    options = inkwise.Options(effort="fast")
    searched = inkwise.binarize(grey, options)
    darker = override(Page(grey), options, searched.report, adjusted_plan(searched.report, "otsu", 3))
    assert darker.report.override.searched_recipe == searched.report.recipe
    assert np.mean(darker.image == 0) > np.mean(inkwise.binarize(grey, method="otsu").image == 0)
    assert word_f1(darker.report.reading.text, text) > 85
    assert adjusted_plan(darker.report) == searched.report.recipe


def test_one_recipe_serves_a_whole_document():
    pages = [Page(text_page(lines=3, size=size, seed=size)[0]) for size in (29, 30, 31)]
    recipe = choose_uniform(pages, inkwise.Options(effort="fast"))
    assert {inkwise.binarize(page.pixels, prefer=recipe).report.recipe for page in pages} == {recipe}
    assert choose_uniform([Page(np.full((99, 99), 200, np.uint8))], inkwise.Options()) is None
