"""The web form is tested against the same table."""

import json
from itertools import permutations
from pathlib import Path

import pytest

from inkwise_app.batch.inputs import find_inputs
from inkwise_app.delivery.names import portable_stem
from inkwise_app.delivery.order import page_order

ORDERS = json.loads(Path(__file__).with_name("page_orders.json").read_text())


@pytest.mark.parametrize("paths", ORDERS, ids=" ".join)
def test_scans_are_ordered_as_a_person_would(paths):
    assert all(sorted(shuffled, key=page_order) == paths for shuffled in permutations(paths))
    for path in map(Path, paths):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(b"\x89PNG\r\n\x1a\n")
    assert [str(scan.relative) for scan in find_inputs([Path()], None).inputs] == paths


def test_only_a_scans_suffix_is_taken_off_a_name():
    assert [portable_stem(name) for name in ("Minutes 12.1998", "Minutes 12.1998.TIF")] == [
        "Minutes 12.1998"
    ] * 2
