"""What a PDF had, it keeps, or the summary names the loss."""

import io
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name, OutlineItem, String, pdfa

import inkwise
from inkwise.decode.reader import read_page
from inkwise.model.box import Box
from inkwise.model.edits import Edits
from inkwise.overrides import with_choice
from inkwise.overrides.places import place_of, transform_of
from tests.files.outside_tools import pdf_text
from tests.files.test_pdf_from_pdf import bookmarks, joined
from tests.files.test_pdf_layers import Drawn, on_paper, with_field
from tests.files.test_pdf_text import annotated, quad, said, scan_of, typeset

BOX = [8, 137, 60, 150]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def commented(is_typeset=False):
    drawn = typeset().draw(said("Twelve people wait", y=140)) if is_typeset else Drawn()
    drawn = drawn if is_typeset else drawn.place(drawn.image(scan_of("Twelve people wait")))
    annotated(drawn, "Highlight", BOX, QuadPoints=quad(*BOX), C=[1, 1, 0], Contents="Count again", T="Zoë")
    annotated(drawn, "Text", [100, 130, 120, 150], Contents="Это 48", IRT=drawn.page.Annots[0])
    annotated(drawn, "StrikeOut", [60, 137, 95, 150], QuadPoints=quad(60, 137, 95, 150), C=[0, 0, 0])
    annotated(drawn, "Popup", [10, 10, 90, 60], Parent=drawn.page.Annots[0])
    look = drawn.pdf.make_stream(b"0 0 1 RG 1 1 38 8 re S", Subtype=Name.Form, BBox=[0, 0, 40, 10])
    return annotated(drawn, "Square", [20, 40, 60, 50], AP=Dictionary(N=look))


def through(drawn, notes=None, method="otsu", **options):
    source = drawn.content()
    return joined(
        source, list(inkwise.binarize_pages(source, method=method, **options)), notes=notes, **options
    )


@pytest.mark.parametrize("is_typeset", [False, True])
def test_comments_stay_annotations_and_are_not_burnt_in(is_typeset):
    drawn = commented(is_typeset)
    pixels, pdf = drawn.read().pixels, through(drawn, notes := [], format="pdf")
    highlight, reply, *others = pdf.pages[0].Annots
    assert (highlight.Contents, highlight.T, reply.Contents) == ("Count again", "Zoë", "Это 48")
    assert reply.IRT.objgen == highlight.objgen
    assert [note.Subtype for note in others] == ["/StrikeOut", "/Square"]
    assert list(map(float, highlight.QuadPoints)) == pytest.approx(quad(*BOX), abs=0.1)
    assert ("/F" in pdf.pages[0].Resources.Font, notes) == (is_typeset, [])
    assert pdfa.validate_written("out.pdf", "2b").passed
    del drawn.page.Annots
    assert np.array_equal(pixels, drawn.read().pixels)


def test_a_comment_turns_with_its_page():
    pdf = through(commented(), method="turn=90|otsu")
    square = pdf.pages[0].Annots[-1]
    assert list(map(float, square.Rect)) == pytest.approx([40, 84, 50, 124], abs=0.1)
    assert list(map(float, square.AP.N.Matrix)) == [0, -1, 1, 0, 0, 0]


def test_a_look_that_pdfa_forbids_gives_way_to_a_plain_one():
    drawn = commented()
    drawn.page.Annots[-1].AP.N.write(b"1 0 0 0 K 1 1 38 8 re S")
    pdf = through(drawn)
    assert len(pdf.pages[0].Annots) == 4
    assert pdfa.validate_written("out.pdf", "2b").passed


def test_an_image_says_that_it_lacks_the_comments():
    assert "comments_left_out" in inkwise.binarize(commented().content(), method="otsu").report.flags


def test_a_signature_and_a_redaction_are_part_of_the_page():
    drawn = Drawn()
    drawn.place(drawn.image(scan_of("Twelve people wait")))
    annotated(drawn, "Highlight", BOX, QuadPoints=quad(*BOX), C=[0, 0, 0], Contents="Twelve")
    annotated(drawn, "Ink", [20, 20, 90, 60], InkList=[[25, 25, 85, 55]], C=[0, 0, 0], Contents="Signed")
    pixels, pdf = drawn.read().pixels, through(drawn, notes := [])
    assert pixels[105:140, 50:230].max() == 0 == pixels[480:630, 100:360].min()
    assert [note.Contents for note in pdf.pages[0].Annots] == ["Signed"]
    assert "drawings" in notes[0]


@pytest.mark.parametrize(
    "name", ["Übersicht".encode("latin-1"), "目次".encode(), "\ufeff目次".encode("utf-16-be")]
)
def test_bookmarks_with_no_target_or_a_name_that_is_not_ascii_are_kept(name):
    drawn = on_paper()
    leaf = drawn.pdf.make_indirect(Dictionary(Names=[String(name), [drawn.page.obj, Name.Fit]]))
    drawn.pdf.Root.Names = Dictionary(Dests=Dictionary(Kids=[leaf]))
    with drawn.pdf.open_outline() as outline:
        outline.root.extend([OutlineItem("Part one"), OutlineItem("目次 Übersicht", String(name))])
    assert bookmarks(through(drawn)) == [("Part one", None), ("目次 Übersicht", 0)]


def test_the_language_the_reading_direction_and_the_rights_are_kept():
    drawn = on_paper()
    drawn.pdf.Root.Lang, drawn.pdf.Root.ViewerPreferences = "he-IL", Dictionary(Direction=Name.R2L)
    rights = {
        "dc:rights": "© Zoë <1998>",
        "xmpRights:Marked": "True",
        "xmpRights:UsageTerms": "CC BY 4.0",
        "xmpRights:WebStatement": "https://example.com/terms",
        "xmpRights:Owner": {"Zoë", "The library"},
    }
    with drawn.pdf.open_metadata() as metadata:
        metadata.update(rights)
    pdf = through(drawn)
    assert (pdf.Root.Lang, pdf.Root.ViewerPreferences.Direction) == ("he-IL", "/R2L")
    assert {name: pdf.open_metadata()[name] for name in rights} == rights
    assert pdfa.validate_written("out.pdf", "2b").passed


def test_what_is_not_kept_is_named():
    drawn = with_field(on_paper(), FT=Name.Sig, V=Dictionary())
    drawn.pdf.attachments["invoice.xml"] = b"<invoice/>"
    drawn.pdf.Root.StructTreeRoot = Dictionary()
    drawn.pdf.Root.OpenAction = Dictionary(S=Name.JavaScript, JS="print()")
    through(drawn, notes := [])
    assert notes == ["left out of the source: tags, attachments, scripts, digital signatures"]


class Counted(io.BytesIO):
    count = 0

    def readinto(self, buffer):
        Counted.count += (length := super().readinto(buffer))
        return length


def test_a_page_of_a_long_file_reads_no_more_of_it_than_one_of_a_short_file(monkeypatch):
    counts = []
    for length in (30, 600):
        drawn = Drawn()
        for number in range(length):
            drawn.pdf.add_blank_page(page_size=(9, 9)).contents_add(f"0 0 {number} 1 re f".encode())
        content = drawn.content()
        with monkeypatch.context() as patch:
            patch.setattr("inkwise.decode.reader.io.BytesIO", Counted)
            read_page(content, length - 1)
            Counted.count = 0
            read_page(content, length)
        counts.append(Counted.count)
    assert 0 < counts[1] < 2 * counts[0]


def test_a_page_reads_alike_each_time_and_a_changed_file_is_read_anew():
    (path := Path("in.pdf")).write_bytes(with_field(on_paper(), FT=Name.Tx, V="filled").content())
    first, second = read_page(path), read_page(path)
    assert first.pdf == second.pdf and np.array_equal(first.pixels, second.pixels)
    path.write_bytes(commented().content())
    assert read_page(path).pdf.comments == read_page(path).pdf.comments == (0, 1, 2, 4)


def test_an_erased_box_takes_its_words_links_and_comments_out_of_a_pdf(tmp_path):
    drawn = commented(is_typeset=True).draw(said("Others go home", y=90))
    annotated(drawn, "Link", BOX, A=Dictionary(S=Name.URI, URI="mailto:zoe@example.org"))
    result = inkwise.binarize(drawn.content(), method="otsu;@erased:0,0,600,140=white", format="pdf")
    changes = result.save(tmp_path / "erased.pdf")
    assert result.text.split() == pdf_text(tmp_path / "erased.pdf").split() == ["Others", "go", "home"]
    with pikepdf.open(tmp_path / "erased.pdf") as pdf:
        assert [note.Subtype for note in pdf.pages[0].Annots] == [Name.Square]
    assert changes[0] == "left out of the source: links and comments on erased boxes"


def test_a_pdfs_own_word_that_an_operator_erases_in_part_keeps_only_what_shows():
    source, options = (
        typeset().draw(said("Account 12345678 closed")).content(),
        inkwise.Options(method="otsu"),
    )
    report = inkwise.binarize(source, options, text="txt").report
    x, y, w, h = list(report.reading.words)[1].box
    end = place_of(Box(x + w * 5 // 8, y - 5, w * 3 // 8 + 5, h + 10), transform_of(report))
    erased = with_choice(read_page(source), options, report, report.recipe, Edits(erase=(end,))).report
    assert erased.reading.text.split() == ["Account", "12345", "closed"]
