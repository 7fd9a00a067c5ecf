import cv2
import numpy as np
import pytest

from benchmarks.damage import damaged_page, scanned
from benchmarks.pixel_quality import f_measure
from inkwise.render.methods.classical.elgbbas import Elgbbas
from inkwise.render.methods.classical.otsu import Otsu
from inkwise.render.methods.classical.stroke_edges import StrokeEdges

CLEAN = damaged_page("clean")[0]
TRUTH = Otsu().apply(CLEAN)
both = pytest.mark.parametrize("method", [StrokeEdges(), Elgbbas()], ids=str)


def test_f_measure_weighs_lost_and_invented_ink_alike():
    assert f_measure(np.array([0, 0, 255, 255]), np.array([0, 255, 0, 255])) == 50


@both
@pytest.mark.parametrize("kind", ["stains", "shadow"])
def test_an_uneven_ground_is_removed(method, kind):
    page = damaged_page(kind)[0]
    assert f_measure(Otsu().apply(page), TRUTH) < 60
    assert f_measure(method.apply(page), TRUTH) > 80


@both
def test_blank_paper_has_no_speckle(method):
    assert method.apply(scanned(np.linspace(0.7, 0.9, 600) * np.ones((400, 1)))).all()


@both
def test_fading_text_is_recovered(method):
    page = damaged_page("fading")[0]
    ours, otsu = ((bitmap[TRUTH == 0] == 0).mean() for bitmap in (method.apply(page), Otsu().apply(page)))
    assert ours > otsu + 0.05


def test_stroke_edges_keeps_pencil_and_a_solid_bar():
    page = np.pad(CLEAN / 255, ((0, 260), (0, 0)), "edge")
    page[420:] = 0.9
    pencil = np.zeros(page.shape, np.uint8)
    cv2.ellipse(pencil, (250, 540), (150, 60), 10, 0, 300, 255, 3)
    page[pencil > 0] = 0.7
    page[470:620, 500:850] = 0.05
    ink = StrokeEdges().apply(scanned(page)) == 0
    assert ink[pencil > 0].mean() > 0.9
    assert ink[472:618, 502:848].all()


def test_stroke_edges_leaves_a_bilevel_page_as_it_is():
    assert f_measure(StrokeEdges().apply(TRUTH), TRUTH) > 99.5


@pytest.mark.parametrize("factor", [2, 4])
def test_stroke_edges_follows_the_size_of_the_writing(factor):
    page = cv2.resize(damaged_page("shadow")[0][:220, :450], None, fx=factor, fy=factor)
    truth = Otsu().apply(cv2.resize(CLEAN[:220, :450], None, fx=factor, fy=factor))
    assert f_measure(StrokeEdges().apply(page), truth) > 88


@pytest.mark.parametrize("kind", ["hatching", "guilloche", "show-through"])
def test_stroke_edges_never_loses_the_text_on_a_busy_ground(kind):
    assert (StrokeEdges().apply(damaged_page(kind)[0])[TRUTH == 0] == 0).mean() > 0.9
