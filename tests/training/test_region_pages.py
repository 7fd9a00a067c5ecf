"""The pages that the map of regions is trained on."""

import cv2
import numpy as np
import pytest

from inkwise.analysis.region_map import CELLS, PLANES, planes
from tests.geometry.masters import bed, laid, leaf
from training.chance import Chance
from training.regions import sources
from training.regions.scenes import example, scene


@pytest.fixture(scope="module")
def drawn():
    ink = 255 - leaf()[0]
    column = [cv2.resize(ink, (1536 // factor, 768 // factor)) for factor in (1, 2, 4, 8)]
    photograph = cv2.resize(np.random.default_rng(0).integers(0, 256, (9, 9, 3), np.uint8), (400, 400))
    page = sources.real_page(laid(leaf()[0], bed("black"))[0])
    return sources.Sources([page], [photograph], [photograph], [column])


def test_a_seed_gives_the_same_page_and_every_class_turns_up(drawn):
    examples = [example(Chance(1, number), drawn) for number in range(30)]
    assert all(map(np.array_equal, examples[7], example(Chance(1, 7), drawn)))
    assert {one[0].shape for one in examples} == {(PLANES, CELLS, CELLS)}
    shares = np.mean([truth[:3] > 127 for _, truth in examples], axis=(0, 2, 3))
    assert (shares > 0.01).all()
    assert shares.sum() < 0.6


def test_the_planes_turn_with_the_page(drawn):
    image = scene(Chance(1, 3), drawn)[0]
    turned = planes(np.ascontiguousarray(np.rot90(image))).astype(int)
    assert abs(turned - np.rot90(planes(image), 1, (1, 2))).mean() < 1.5
