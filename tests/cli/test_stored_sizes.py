"""Release 1.0 drew this layered PDF at its ground's 75 dpi, and its plans fit only that size."""

import json
import shutil
from pathlib import Path

from inkwise.overrides import override
from inkwise_app.batch.finished import FinishedBatch
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.page import JobPage
from inkwise_workers.store.records import InputFile, Inputs, JobRecord
from tests.files.outside_tools import pdf_images

STORED = Path(__file__).with_name("stored_layered_v1")
BATCH = "binarize in -o delivered --format pdf --pdf-image original --method otsu -j 1"
STORED_WIDTH, FULL_WIDTH = 150, 600


def test_a_batchs_page_keeps_its_size_for_as_long_as_its_override(inkwise, pool):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    for plan in ("sauvola", "wolf"):
        batch = FinishedBatch(Path("delivered"))
        batch.set_override(0, override(batch.scan(0), batch.options(0), batch.result(0).report, plan))
        assert batch.result(0).report.width == pdf_images("delivered/layered.pdf")[0][0] == STORED_WIDTH
        inkwise(f"{BATCH} --text txt")
        assert json.loads(Path("delivered/layered.json").read_text())["width"] == STORED_WIDTH

    FinishedBatch(Path("delivered")).clear_override(0)
    inkwise(BATCH)
    assert pdf_images("delivered/layered.pdf")[0][0] == FULL_WIDTH


def test_a_jobs_page_keeps_its_size(tmp_path):
    shutil.copytree(STORED, tmp_path / "batch")
    stored = FinishedBatch(tmp_path / "batch/delivered").result(0)
    store = JobStore(tmp_path / "store")
    with store.owned():
        draft = store.new_draft()
        draft.input_path(0).write_bytes((STORED / "in/layered.pdf").read_bytes())
        inputs = Inputs(options={}, files=(InputFile(name="layered.pdf"),))
        page = JobPage(store.accept(draft, JobRecord(owner="", name="layered.pdf", pages_total=1), inputs), 1)
        assert page.scan().pixels.shape[1] == FULL_WIDTH
        page.finish([stored])
        for plan in ("sauvola", "wolf"):
            page.set_override(override(page.scan(), page.options, page.result().report, plan))
            assert page.result().image.shape[1] == page.scan().pixels.shape[1] == STORED_WIDTH
