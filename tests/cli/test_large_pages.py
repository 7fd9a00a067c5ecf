from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from benchmarks.live_service import eventually
from inkwise_workers.processes.admission import MemoryBudget
from tests.cli.harness import scan


def test_a_batchs_page_waits_for_memory(inkwise, monkeypatch):
    scan(Path("in/a.png"))
    budget = MemoryBudget.for_processes(1)
    budget.take(1 << 50)
    monkeypatch.setattr(MemoryBudget, "for_processes", lambda _: budget)

    def give_back_to_a_waiting_page():
        try:
            eventually(lambda: any(budget.keeps_waiting(child.pid) for child in psutil.Process().children()))
            return Path("out/a.tif").exists()
        finally:
            budget.give_back()

    with ThreadPoolExecutor(1) as thread:
        was_made_early = thread.submit(give_back_to_a_waiting_page)
        assert inkwise("binarize in -o out --method otsu").status == 0
    assert not was_made_early.result()
