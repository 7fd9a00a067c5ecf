"""What hOCR and ALTO have in common."""

import re
from functools import reduce
from itertools import groupby
from xml.etree import ElementTree

from inkwise.model.box import Box
from inkwise.model.reading import Line
from inkwise.model.report import Report

_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    return _FORBIDDEN_IN_XML.sub("\ufffd", text)


def serialize(root: ElementTree.Element, doctype: str = "", short_empty_elements: bool = True) -> bytes:
    ElementTree.indent(root, " ")
    body = ElementTree.tostring(root, encoding="unicode", short_empty_elements=short_empty_elements)
    return xml_safe(f'<?xml version="1.0" encoding="UTF-8"?>\n{doctype}{body}\n').encode()


def paragraphs(report: Report) -> list[tuple[Box, list[Line]]]:
    """In reading order, with every box inside the image."""
    if report.reading is None:
        return []
    page = Box(0, 0, report.width, report.height)
    lines = report.reading.mapped(page.intersection).lines
    groups = [list(group) for _, group in groupby(lines, key=lambda line: line.paragraph)]
    return [(reduce(Box.union, (line.box for line in group)), group) for group in groups]
