"""A page's text as UTF-8."""

from inkwise.formats.page_file import PageFile
from inkwise.model.scripts import with_round_s


def text_file(page: PageFile) -> bytes:
    return with_round_s(page.report.reading.text).encode() if page.report.reading else b""
