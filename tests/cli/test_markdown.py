"""`--text md` gives a file for each page, and one for each document."""

from pathlib import Path

import pytest
from PIL import Image

from tests.cli.harness import assert_checksums_hold, files, scan, spread
from tests.drawn_pages import word_f1

IN, OUT = Path("in"), Path("out")
MARKDOWN = "--method otsu --text md"
pytestmark = pytest.mark.usefixtures("pool")


def written():
    return {name: (OUT / name).read_text() for name in files(OUT) if name.endswith(".md")}


def joined(*pages):
    return "\n".join(f"<!-- page {number} -->\n\n{page}" for number, page in enumerate(pages, 1))


def test_a_document_s_markdown_follows_its_pages(inkwise):
    text, _ = scan(IN / "a.png"), scan(IN / "in.png", seed=1)
    line = f"binarize in -o out {MARKDOWN},alto --format pdf --mets"
    assert "1 document: 1 assembled" in inkwise(line).out
    found, before = written(), files(OUT)
    assert word_f1(found["a.md"], text) > 90
    assert found["in.md"] == joined(found["a.md"], found["in.page.md"])
    assert_checksums_hold(OUT)
    inkwise(line)
    assert files(OUT) == before

    scan(IN / "a.png", seed=5)
    inkwise(line)
    assert found["in.md"] != written()["in.md"] == joined(written()["a.md"], found["in.page.md"])


def test_a_file_of_several_pages_is_a_document_and_loose_scans_are_none(inkwise):
    scan(IN / "book.tif", pages=2)
    scan(IN / "loose.png")
    inkwise(f"binarize in -o out {MARKDOWN}")
    found = written()
    assert found.keys() == {"book.md", "book-0001.md", "book-0002.md", "loose.md"}
    assert found["book.md"] == joined(found["book-0001.md"], found["book-0002.md"])


def test_a_lone_page_s_markdown_is_its_document_s_until_it_is_split(inkwise):
    spread(IN / "p.png")
    line = f"binarize in/p.png -o out/ {MARKDOWN} --format pdf"
    inkwise(line)
    assert written().keys() == {"p.md"}
    inkwise(f"{line} --split always")
    found = written()
    assert found["p.md"] == joined(found["p-a.md"], found["p-b.md"])


def test_each_document_of_a_separated_stack_has_its_own(inkwise):
    scan(IN / "1.png"), scan(IN / "3.png", seed=1)
    Image.new("L", (560, 200), 255).save(IN / "2.png")
    line = f"binarize in -o out {MARKDOWN} --format pdf --separate blank"
    inkwise(line)
    found, before = written(), files(OUT)
    documents = [found[path.stem + ".md"] for path in sorted(OUT.glob("*.pdf"))]
    assert documents == [joined(found["1.md"]), joined(found["3.md"])]
    inkwise(line)
    assert files(OUT) == before


def test_notes_by_the_document_s_name_are_not_overwritten(inkwise):
    scan(IN / "book.tif", pages=2)
    OUT.mkdir()
    (OUT / "book.md").write_text("Foxed on page 2")
    assert "would overwrite" in inkwise(f"binarize in -o out {MARKDOWN}").err
    assert written() == {"book.md": "Foxed on page 2"}
