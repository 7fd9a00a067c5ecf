"""`--separate`: a stack of sheets becomes its documents."""

import csv
import json
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from inkwise_app.batch.finished import FinishedBatch
from inkwise_app.review.batch_as_job import as_job
from inkwise_app.review.batch_page import BatchPage
from inkwise_app.review.changes import accept
from inkwise_app.review.choice import Choice
from tests.cli.harness import assert_checksums_hold, collect, files, manifest, wait_until
from tests.cli.numbered_scans import choose, numbered, numbers_in
from tests.cli.stacks import sheet
from tests.cli.workspaces import pages_of, texts_of

IN, OUT = Path("in"), Path("out")
LINE = "binarize in -o out --method otsu --multipage --separate"


def stack(*sheets, folder=IN, start=1):
    """A number is a page, a text is a separator with that code, and None is a blank one."""
    for position, each in enumerate(sheets, start):
        path = folder / f"{position:03d}.png"
        numbered(path, each) if isinstance(each, int) else sheet(path, each)


def documents():
    on_disk = {str(path.relative_to(OUT)): numbers_in(path) for path in OUT.rglob("*.tif")}
    return {name: numbers for name, numbers in on_disk.items() if not name.startswith(".inkwise")}


def test_200_sheets_with_12_separators_give_12_documents_though_the_run_is_killed(inkwise, start):
    starts = [0, 2, 5, 30, 47, 60, 99, 101, 140, 163, 180, 198]
    stack(*(f"FILE-{n}" if n in starts else n for n in range(200)))
    line = f"{LINE} barcode -j 1"
    process = start(line)
    wait_until((OUT / "100.json").exists)
    process.send_signal(signal.SIGKILL)
    process.wait()
    assert not (OUT / "200.json").exists()

    ran = inkwise(line)
    assert (ran.status, ran.err, "12 documents: 12 assembled" in ran.out) == (0, "", True)
    assert documents() == {
        f"FILE-{first}.tif": list(range(first + 1, end))
        for first, end in zip(starts, [*starts[1:], 200], strict=True)
    }
    with (OUT / "summary.csv").open(encoding="utf-8-sig") as summary:
        rows = [row for row in csv.DictReader(summary) if "separator" in row["flags"]]
    assert [(int(row["number"]) - 1, row["dropped"], row["output"]) for row in rows] == [
        (n, "yes", "") for n in starts
    ]
    assert_checksums_hold(OUT)
    before = files(OUT)
    assert "0 done" in inkwise(line).out
    assert files(OUT) == before


@pytest.mark.usefixtures("pool")
class TestInABatch:
    def test_separators_in_a_row_or_at_the_end_give_no_empty_document(self, inkwise):
        stack(1, None, None, 2, 3, None)
        ran = inkwise(f"{LINE} blank")
        assert (ran.status, "2 documents: 2 assembled" in ran.out, "left out" in ran.out) == (0, True, False)
        assert documents() == {"in-doc0001.tif": [1], "in-doc0002.tif": [2, 3]}
        assert [page["dropped"] for page in manifest(OUT)["pages"]] == [False, True, True, False, False, True]
        assert [each["file"] for each in manifest(OUT)["documents"]] == sorted(documents())
        assert as_job(FinishedBatch(OUT))["document_errors"] == []

    def test_a_sheet_with_more_than_its_code_is_the_first_page(self, inkwise):
        stack(1, 0, 2)
        sheet(IN / "002.png", "A-17", has_more=True)
        inkwise(f"{LINE} barcode")
        assert documents() == {"in-doc0001.tif": [1], "A-17.tif": [160, 2]}
        [code] = json.loads((OUT / "002.json").read_text())["barcodes"]
        assert (code["text"], code["format"], len(code["box"])) == ("A-17", "QRCode", 4)

    def test_any_text_gives_a_safe_name_of_its_own(self, inkwise):
        names = {
            "../../x": "_.._x",
            "/etc/a": "_etc_a",
            ".inkwise": "inkwise",
            "-rf": "rf",
            "CON": "_CON",
            "a\\b[1]%": "a_b_1__",
            "Akte Müller": "Akte Müller",
            "AKTE MÜLLER": "AKTE MÜLLER~2",
            "???": "in-doc0009",
            "002": "002~2",  # a page has that name
            "theirs": "theirs~2",
            "box": "box~2",
            "x" * 130: "x" * 100,
        }
        stack(*(each for number, code in enumerate(names) for each in (code, number)))
        stack("box", 50, folder=Path("first"), start=100)
        numbered(OUT / "theirs.tif", 60)
        inkwise(f"{LINE.replace(' in ', ' first ')} barcode")
        for _ in range(2):
            assert inkwise(f"{LINE} barcode").status == 0
            expected = {f"{name}.tif": [number] for number, name in enumerate(names.values())}
            assert documents() == expected | {"box.tif": [50], "theirs.tif": [60]}

    def test_one_file_of_many_sheets_gives_pdfs_with_their_own_mets_and_text(self, inkwise):
        stack("A", 1, 2, "B", 3, folder=Path("sheets"))
        first, *others = map(Image.open, sorted(Path("sheets").iterdir()))
        (IN / "day").mkdir(parents=True)
        first.save(IN / "day/stack.tif", save_all=True, append_images=others, dpi=(300, 300))
        line = "binarize in -o out --method otsu --format pdf --separate barcode --mets --text alto"
        assert inkwise(line).status == 0
        assert [numbers_in(OUT / f"day/{name}.pdf") for name in "AB"] == [[1, 2], [3]]
        assert [page["OCR-D-IMG-BIN"] for page in pages_of(OUT / "day/B.mets.xml")] == ["stack-0005.tif"]
        assert texts_of(OUT / "day/B.mets.xml", "dropped") == ["separator"]
        assert [path.name for path in OUT.glob("day/stack-0004*")] == ["stack-0004.json"]
        assert ElementTree.parse(OUT / "day/stack-0003.xml").find(".//{*}Page").get("PHYSICAL_IMG_NR") == "2"
        before = files(OUT)
        assert "0 done" in inkwise(line).out
        assert files(OUT) == before

        choose(FinishedBatch(OUT), 3)  # an operator wants that sheet
        assert numbers_in(OUT / "day/B.pdf") == [160, 3]
        assert len(pages_of(OUT / "day/B.mets.xml")) == 2
        FinishedBatch(OUT).clear_override(3)
        assert numbers_in(OUT / "day/B.pdf") == [3]
        assert_checksums_hold(OUT)

    def test_a_failed_sheet_holds_up_only_its_document_and_none_is_left_stale(self, inkwise):
        stack("A", 1, "B", 2, 3, 4)
        (IN / "005.png").write_bytes(b"")
        assert "B.tif: not assembled" in inkwise(f"{LINE} barcode").err
        assert documents() == {"A.tif": [1]}
        for name in ("004.png", "006.png"):
            (IN / name).write_bytes(b"")
        assert "B.tif: not assembled" in inkwise(f"{LINE} barcode --allow-incomplete").err
        stack("C", 1, "B", 2, "D", 4)
        inkwise(f"{LINE} barcode")
        assert documents() == {"C.tif": [1], "B.tif": [2], "D.tif": [4]}
        assert_checksums_hold(OUT)
        (IN / "003.png").unlink()
        inkwise(f"{LINE} barcode")
        assert documents() == {"C.tif": [1, 2], "D.tif": [4]}


def test_a_hot_folder_separates_sheets_as_they_come_and_go(watch):
    wait = watch(multipage=True, separate="barcode")
    for start, sheets in ((1, ["A"]), (2, [1, 2, "B"]), (5, [3]), (1, ["A", 4])):
        stack(*sheets, start=start)
        wait()
        assert 160 not in [number for numbers in documents().values() for number in numbers]
        collect(IN)
        wait()
    assert documents() == {"A.tif": [1, 2], "B.tif": [3], "A~2.tif": [4]}
    assert_checksums_hold(OUT)


def test_a_separator_that_comes_late_parts_a_delivered_document(watch):
    wait = watch(multipage=True, separate="blank")
    stack(1, 0, 2, None, 3)
    (IN / "002.png").unlink()
    wait()
    sheet(IN / "002.png")
    wait()
    assert documents() == {f"in-doc000{number}.tif": [number] for number in (1, 2, 3)}


def test_each_job_of_a_hot_folder_is_a_stack_of_its_own(watch):
    wait = watch("READY", multipage=True, separate="barcode")
    for sheets in ((1, "A", 2), (3, "A", 4)):
        stack(*sheets, folder=IN / "job")
        (IN / "job/READY").touch()
        wait()
        collect(IN)
        wait()
    assert documents() == {"job-doc0001.tif": [1], "A.tif": [2], "job~2-doc0001.tif": [3], "A~2.tif": [4]}


def test_an_erased_barcode_leaves_the_report_and_still_starts_its_document(inkwise, pool):
    stack(1, "A-17", 3)
    inkwise(f"{LINE} barcode")
    batch = FinishedBatch(OUT)
    accept(BatchPage(batch, "002", "002.png"), Choice(erase=[(0, 0, 120, 120)]))
    for more in ("", "--input-dpi 400"):
        inkwise(f"{LINE} barcode {more}")
        assert documents() == {"in-doc0001.tif": [1], "A-17.tif": [160, 3]}
        assert "A-17" not in (OUT / "002.json").read_text()
