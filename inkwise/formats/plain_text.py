"""A page's text as UTF-8."""

from inkwise.formats.page_file import PageFile


def text_file(page: PageFile) -> bytes:
    return page.report.reading.text.encode() if page.report.reading else b""
