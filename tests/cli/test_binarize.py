"""Names, documents and exit statuses."""

import csv
import json
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import inkwise as library
from tests.cli.harness import assert_checksums_hold, files, manifest, scan, statuses
from tests.drawn_pages import word_f1
from tests.files.outside_tools import pdf_images, pdf_text, tool

IN, OUT = Path("in"), Path("out")
PLAIN = "--method otsu -j 1"
RECORDS = {"manifest.json", "summary.csv", "checksum.md5"}


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_one_page_gives_two_files_with_the_librarys_pixels(inkwise):
    scan(Path("page.jpg"))
    ran = inkwise("binarize page.jpg -o out/page.tif --effort fast")
    assert (ran.status, ran.err) == (0, "")
    assert names_in(OUT) == ["page.json", "page.tif"]
    expected = library.binarize("page.jpg", effort="fast")
    assert np.array_equal(Image.open(OUT / "page.tif").convert("L"), expected.image)
    assert json.loads((OUT / "page.json").read_text())["recipe"] == expected.report.recipe


def test_a_tree_is_mirrored_without_its_litter(inkwise, pool):
    for name in ("a.JPG", "box/v1.2.png", "box/scan.001", "box/._a.jpg", "box/@eaDir/t.jpg", "b.tif.part"):
        scan(IN / name)
    scan(IN / "box/book.tif", pages=2)
    (IN / "Thumbs.db").write_bytes(b"\xd0\xcf")
    (IN / "notes.txt").write_text("Box 7")
    (IN / "box/loop").symlink_to("..")
    masters = files(IN)
    ran = inkwise(f"binarize in -o out {PLAIN}")
    assert (ran.status, ran.err) == (0, "")
    assert "5 pages: 5 done, 0 unchanged, 0 failed" in ran.out
    stems = ("a", "box/v1.2", "box/scan.001", "box/book-0001", "box/book-0002")
    made = files(OUT)
    assert set(made) == RECORDS | {stem + suffix for stem in stems for suffix in (".tif", ".json")}
    assert made["manifest.json"][1] == max(mtime for _, mtime in made.values())
    assert manifest(OUT)["skipped"] == ["notes.txt"]
    assert files(IN) == masters
    assert_checksums_hold(OUT)


def test_awkward_names_stay_text(inkwise, pool):
    names = [
        "=1+1",
        "a;@b",
        "-x",
        "new\nline",
        "back\\slash",
        "é 名",
        "<b>",
        os.fsdecode(b"caf\xe9"),
        "n" * 245,
    ]
    for name in names:
        scan(IN / f"{name}.png")
    (IN / "bell\x1b[2J.png").write_bytes(b"")
    ran = inkwise(f"binarize in -o out {PLAIN}")
    assert ran.err == "inkwise: bell\\x1b[2J.png: the file is empty (0 bytes); copy or scan it again\n"
    assert {f"{name}.tif" for name in names} <= set(files(OUT))
    assert_checksums_hold(OUT)
    with (OUT / "summary.csv").open(encoding="utf-8-sig", newline="") as summary:
        sources = {row["source"] for row in csv.DictReader(summary)}
    assert {"'=1+1.png", "a;'@b.png", "'-x.png", "new\nline.png", "é 名.png"} <= sources
    assert "0 done, 9 unchanged" in inkwise(f"binarize in -o out {PLAIN}").out


def test_bad_files_and_collisions_are_named_and_the_rest_is_done(inkwise):
    for name in ("good.png", "twin.png", "twin.jpg", "manifest.png", "book-0002.png", "cut.jpg"):
        scan(IN / name)
    scan(IN / "book.tif", pages=2)
    (IN / "cut.jpg").write_bytes((IN / "cut.jpg").read_bytes()[:3000])
    ran = inkwise(f"binarize in missing.png -o out {PLAIN}")
    assert ran.status == 1
    causes = dict(line.split(": ", 2)[1:] for line in ran.err.splitlines())
    collided = {name for name, cause in causes.items() if "collide" in cause}
    assert collided == {"twin.png", "twin.jpg", "manifest.png", "book-0002.png", "book.tif, page 2"}
    assert "cut short" in causes["cut.jpg"]
    assert "No such file" in causes["missing.png"]
    assert set(files(OUT)) == RECORDS | {"good.tif", "good.json", "book-0001.tif", "book-0001.json"}


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("in/page.tif -o in/page.tif", 1),
        ("in/page.tif -o link/page.tif", 1),
        ("in/page.tif -o in", 1),
        ("other/page.png -o in", 1),
        ("in -o link", 2),
    ],
)
def test_a_master_is_never_overwritten(inkwise, pool, line, status):
    scan(IN / "page.tif")
    scan(Path("other/page.png"))
    Path("link").symlink_to("in")
    master = (IN / "page.tif").read_bytes()
    ran = inkwise(f"binarize {line} {PLAIN}")
    assert (ran.status, len(ran.err.splitlines())) == (status, 1)
    assert (IN / "page.tif").read_bytes() == master


def test_a_masters_own_metadata_is_not_overwritten(inkwise, pool):
    scan(Path("page.png"))
    Path("page.xml").write_text("<mods/>")
    assert "page.xml" in inkwise(f"binarize page.png -o page.tif --text alto {PLAIN}").err
    assert Path("page.xml").read_text() == "<mods/>"
    for _ in range(2):
        assert inkwise(f"binarize page.png -o page.tif {PLAIN}").status == 0


@pytest.mark.parametrize("name", sorted(RECORDS))
def test_someone_elses_records_are_not_overwritten(inkwise, pool, name):
    scan(IN / "page.png")
    OUT.mkdir()
    (OUT / name).write_text('{"@context": "iiif"}')
    ran = inkwise(f"binarize in -o out {PLAIN}")
    assert ran.status == 1
    assert "not Inkwise's" in ran.err
    assert names_in(OUT) == [name]


def test_output_inside_the_source_is_not_taken_as_input(inkwise, pool):
    scan(IN / "page.png")
    for _ in range(2):
        assert inkwise(f"binarize in -o in/out {PLAIN}").status == 0
    assert statuses(IN / "out") == {"page.png": "done"}


def test_each_document_becomes_a_searchable_pdf_in_natural_order(inkwise):
    texts = [scan(IN / f"box/p{number}.png", seed=number) for number in (1, 2, 10)]
    scan(IN / "cover.png")
    scan(IN / "letter.pdf")
    ran = inkwise(f"binarize in -o out --format pdf --text txt,hocr,alto {PLAIN}")
    assert (ran.status, ran.err) == (0, "")
    pages = {
        stem + suffix
        for stem in ("box/p1", "box/p2", "box/p10", "cover", "letter")
        for suffix in (".json", ".txt", ".hocr", ".xml")
    }
    assert set(files(OUT)) == RECORDS | pages | {"box.pdf", "in.pdf", "letter.pdf"}
    tool("qpdf", "--check", OUT / "box.pdf")
    for read, text in zip(pdf_text(OUT / "box.pdf").split("\f")[:-1], texts, strict=True):
        assert word_f1(read, text) > 90
    assert word_f1((OUT / "box/p10.txt").read_text(), texts[2]) > 90
    assert_checksums_hold(OUT)

    assert (
        "0 done"
        in inkwise(f"binarize in -o out --format pdf --text txt,hocr,alto --pdf-image original {PLAIN}").out
    )
    assert pdf_images(OUT / "box.pdf") == [(560, 8, "image")] * 3


def test_a_document_with_a_failed_page_is_assembled_only_if_asked(inkwise, pool):
    scan(IN / "1.png")
    scan(IN / "3.png")
    (IN / "2.png").write_bytes(b"")
    ran = inkwise(f"binarize in -o out --multipage {PLAIN}")
    assert ran.status == 1
    assert "in.tif: not assembled, as 1 of its 3 pages failed" in ran.err
    assert not list(OUT.rglob("*.tif"))
    assert inkwise(f"binarize in -o out --multipage --allow-incomplete {PLAIN}").status == 1
    assert tool("tiffinfo", OUT / "in.tif").count("CCITT Group 4") == 2
    assert manifest(OUT)["documents"][0]["pages_missing"] == 1


def test_a_document_that_cannot_be_made_again_keeps_its_older_file_and_says_so(inkwise, pool):
    scan(IN / "1.png")
    command = f"binarize in -o out --multipage {PLAIN}"
    assert inkwise(command).status == 0
    older = (OUT / "in.tif").read_bytes()
    (IN / "2.png").write_bytes(b"")
    for _ in range(2):
        assert "the file there is an older one" in inkwise(command).err
        assert manifest(OUT)["documents"][0]["status"] == "failed"
        assert (OUT / "in.tif").read_bytes() == older
        assert_checksums_hold(OUT)


def test_files_are_joined_in_the_order_given(inkwise, pool):
    scan(Path("b.png"))
    scan(Path("a.tif"), pages=2)
    assert inkwise(f"binarize b.png a.tif -o out/book.tiff --multipage --dpi 600 {PLAIN}").status == 0
    assert names_in(OUT) == ["book-0001.json", "book-0002.json", "book-0003.json", "book.tiff"]
    info = tool("tiffinfo", OUT / "book.tiff")
    assert [row.split()[1] for row in info.splitlines() if "DocumentName" in row] == [
        "b.png",
        "a.tif",
        "a.tif",
    ]
    assert info.count("600, 600 pixels/inch") == info.count("Image Width: 1120") == 3


def test_uniform_gives_a_document_one_recipe(inkwise):
    for number in range(3):
        scan(IN / f"{number}.png", seed=number)
    assert inkwise("binarize in -o out --uniform --effort fast -j 1").status == 0
    (chosen,) = {page["prefer"] for page in manifest(OUT)["pages"]}
    assert all(page["recipe"].startswith(chosen.partition("|")[2]) for page in manifest(OUT)["pages"])


def test_uniform_gives_pages_that_are_cut_to_their_content_one_size(inkwise, pool):
    for number, (width, height) in enumerate([(560, 192), (560, 100), (300, 192)]):
        scan(IN / f"{number}.png", seed=number)
        with Image.open(IN / f"{number}.png") as whole:
            page = Image.new("L", (900, 700), 232)
            page.paste(whole.crop((0, 0, width, height)), (40 * number, 100))
        page.save(IN / f"{number}.png")
    assert inkwise("binarize in -o out --uniform --crop content --effort fast --scale 1 -j 1").status == 0
    ((width, height),) = {Image.open(OUT / f"{number}.tif").size for number in range(3)}
    assert width < 600
    assert height < 200


def test_variables_give_the_defaults_and_flags_win(inkwise, pool, monkeypatch):
    scan(Path("page.png"))
    for name, value in {"METHOD": "otsu", "FORMAT": "png", "DPI": "600"}.items():
        monkeypatch.setenv(f"INKWISE_{name}", value)
    assert inkwise("binarize page.png -o out --scale 3").status == 0
    assert Image.open(OUT / "page.png").width == 3 * 560
    assert manifest(OUT)["pages"][0]["recipe"].endswith("otsu")


def test_explain_draws_the_proof(inkwise):
    scan(Path("book.tif"), pages=2)
    ran = inkwise("explain book.tif --page 2 --search paper --lines 1 --grid-w 30 --grid-k 0.2,0.3")
    assert (ran.status, ran.err) == (0, "")
    assert Image.open("book-0002-proof.png").width > 2000


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "COMMAND"),
        ("binarize a.png", 2, "--output"),
        ("binarize a.png -o out --eff fast", 2, "unrecognized"),
        ("binarize a.png -o out --effort most", 2, "invalid choice"),
        ("binarize a.png -o out --method magic", 2, "no method"),
        ("binarize a.png -o out --text doc", 2, "hocr"),
        ("binarize a.png -o out --jobs 0", 2, "from 1 up"),
        ("binarize a.png -o out.jpg", 2, ".tif, .png or .pdf"),
        ("binarize a.png -o out.tif --format png", 2, "doesn't fit"),
        ("binarize a.png -o out.png --multipage", 2, "one page"),
        ("binarize a.png -o out --pdf-image auto", 2, "--format pdf"),
        ("binarize a.png -o out --blank drop", 2, "--multipage"),
        ("binarize a.png -o out --separate blank", 2, "--multipage"),
        ("binarize a.png -o out.pdf --separate blank", 2, "give -o a folder"),
        ("binarize a.png -o out --meta title=A", 2, "--mets"),
        ("binarize a.png -o out --mets --meta Minutes", 2, "KEY=VALUE"),
        ("binarize a.png -o out --uniform --method otsu", 2, "--uniform"),
        ("binarize a.png b.png -o out.tif", 2, "give -o a folder"),
        ("binarize a.png -o out --lang xyz", 3, "tesseract-ocr-xyz"),
        ("binarize a.png -o out --words none.txt", 1, "none.txt"),
        ("binarize empty -o out", 1, "no scans"),
        ("binarize none.png -o out.pdf", 1, "No such file"),
        ("binarize a.png -o a.png/out/", 1, "Not a directory"),
        ("explain a.png -o a.png", 1, "overwrite"),
        ("watch none -o out", 1, "no folder"),
        ("watch empty -o empty", 2, "both source and output"),
        ("watch empty -o out --settle nan", 2, "--settle"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing(inkwise, line, status, cause):
    scan(Path("a.png"))
    scan(Path("b.png"))
    Path("empty").mkdir()
    ran = inkwise(line)
    assert (ran.status, len(ran.err.splitlines())) == (status, 1)
    assert cause in ran.err
    assert names_in(Path()) == ["a.png", "b.png", "empty"]


@pytest.mark.parametrize("variable", ["INKWISE_EFFORT", "INKWISE_MAX_PAGES", "INKWISE_PAGE_SECONDS"])
def test_a_wrong_variable_is_named(inkwise, monkeypatch, variable):
    monkeypatch.setenv(variable, "lots")
    ran = inkwise("binarize a.png -o out")
    assert ran.status == 2
    assert variable in ran.err
