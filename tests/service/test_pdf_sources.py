"""A job honours the options of PDFs and of markup as the library does."""

import io

import pikepdf

from tests.engine.test_resolution import as_one_file, book
from tests.files.drawn_files import CODES, report_pdf
from tests.service.test_results import finished, pdf_text, unzipped


def test_a_jobs_pdf_keeps_what_its_upload_had(server):
    options = {
        "format": "pdf",
        "pdf_pages": "keep",
        "pdf_image": "mixed",
        "text": "alto",
        "coordinates": "master",
    }
    url = finished(server, ("report.pdf", report_pdf(is_embedded=False)), **options)
    files = unzipped(server, url)
    assert CODES in pdf_text(files["report.pdf"])
    with pikepdf.open(io.BytesIO(files["report.pdf"])) as pdf:
        assert [len(page.get_images()) for page in pdf.pages] == [1, 0, 1]
        assert [item.title for item in pdf.open_outline().root] == ["Receipt", "Annex"]
    alto = server.http.get(f"{url}/pages/2/text", params={"format": "alto"}).content
    assert alto == files["report-0002.xml"]
    assert b'PHYSICAL_IMG_NR="2"' in alto
    assert b"<fileName>report.pdf<" in alto
    assert b"not PDF/A" in files["pdf-changes.log"]


def test_a_jobs_scans_of_one_size_get_one_guess_at_their_resolution(server):
    url = finished(server, ("book.tif", as_one_file(book())))
    assert {server.http.get(f"{url}/pages/{n}/report").json()["dpi"] for n in range(1, 5)} == {100}
