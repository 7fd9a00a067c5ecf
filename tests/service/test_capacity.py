from types import SimpleNamespace

import psutil
import pytest

from inkwise_workers.processes.capacity import worker_count

GIB = 1 << 30


@pytest.mark.parametrize(
    ("files", "count"),
    [
        ({}, 16),
        ({"cpu.max": "max 100000", "memory.max": "max"}, 16),
        ({"cpu.max": "400000 100000"}, 4),
        ({"cpu.max": "20000 100000"}, 1),
        ({"cpu.max": "400000 100000", "memory.max": 3 * GIB}, 3),
        ({"system.slice/cpu.max": "600000 100000", "system.slice/inkwise/cpu.max": "max 100000"}, 6),
        ({"cpu/cpu.cfs_quota_us": 200000, "cpu/cpu.cfs_period_us": 100000}, 2),
        (
            {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 1, "memory/memory.limit_in_bytes": 5 * GIB},
            5,
        ),
    ],
)
def test_the_count_follows_the_containers_limits(tmp_path, monkeypatch, files, count):
    monkeypatch.setattr(psutil.Process, "cpu_affinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=64 * GIB))
    for name, content in {**files, "membership": "0::/system.slice/inkwise"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert worker_count(tmp_path, tmp_path / "membership") == count


def test_the_apis_share_of_memory_goes_to_no_worker(tmp_path, monkeypatch):
    monkeypatch.setattr(psutil.Process, "cpu_affinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=8 * GIB))
    assert worker_count(tmp_path, tmp_path / "membership", reserved=GIB) == 7
    (tmp_path / "memory.max").write_text(str(GIB))
    assert worker_count(tmp_path, tmp_path / "membership", reserved=GIB) == 1
