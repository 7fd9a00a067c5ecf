"""hOCR 1.2, as XHTML that an HTML parser reads alike."""

from itertools import count
from xml.etree.ElementTree import Element, SubElement

from inkwise.formats.markup import Row, blocks, serialize
from inkwise.formats.page_file import PageFile
from inkwise.formats.registry import SOFTWARE
from inkwise.formats.target_image import TargetImage
from inkwise.model.box import Box
from inkwise.model.reading import FURNITURE
from inkwise.ocr.language_tags import language_tag

_FLOATS = {
    "table": "ocr_table",
    "caption": "ocr_caption",
    "note": "ocr_textfloat",
    "running_head": "ocr_header",
    "page_number": "ocr_pageno",
}
_CAPABILITIES = " ".join(
    [
        "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocr_photo ocr_footer",
        *_FLOATS.values(),
        "ocrp_wconf ocrp_lang ocrp_dir",
    ]
)


def hocr_file(file: PageFile) -> bytes:
    target, numbers = TargetImage.of(file), count(1)

    def add(parent: Element, tag: str, kind: str, box: Box, properties: str = "") -> Element:
        title = f"bbox {box.x} {box.y} {box.right} {box.bottom}{properties}"
        name = f"{kind.partition('_')[2]}_{next(numbers)}"
        return SubElement(parent, tag, {"class": kind, "id": name, "title": title})

    html = _document(
        target.name, list(dict.fromkeys(filter(None, map(language_tag, file.report.lang.split("+")))))
    )
    quoted_name = target.name.replace('"', "%22").replace(";", "%3B")  # hOCR has no escapes of its own
    across, down = target.dpi
    about = f'; image "{quoted_name}"; ppageno {target.number - 1}; scan_res {across:.0f} {down:.0f}'
    page = add(SubElement(html, "body"), "div", "ocr_page", target.frame, about)
    has_begun = False
    for block in blocks(file, target):
        role = "ocr_footer" if block.kind == "running_head" and has_begun else _FLOATS.get(block.kind)
        has_begun = has_begun or block.kind not in FURNITURE
        parent = add(page, "div", role, block.box) if role else page
        paragraph = add(add(parent, "div", "ocr_carea", block.box), "p", "ocr_par", block.box)
        if block.kind == "heading":
            paragraph.attrib.update({"role": "heading", "aria-level": "2"})
        if block.language:
            paragraph.set("lang", block.language)
        paragraph.set("dir", "rtl" if block.direction == "rtl" else "ltr")
        if block.direction == "ttb":
            paragraph.set("style", "writing-mode: vertical-rl")
        for row in block.rows:
            slant = f"; textangle {block.turn}" if block.turn else _baseline(row)
            line = add(paragraph, "span", "ocr_line", row.box, slant)
            for word in row.words:
                add(
                    line, "span", "ocrx_word", word.box, f"; x_wconf {100 * word.confidence:.0f}"
                ).text = word.text
    for picture in file.report.pictures:
        add(page, "div", "ocr_photo", target.box(picture))
    # To an HTML parser, <div/> is an open tag, and </meta> an error.
    return serialize(html, "<!DOCTYPE html>\n", short_empty_elements=False).replace(b"></meta>", b"/>")


def _document(title: str, languages: list[str]) -> Element:
    html = Element("html", xmlns="http://www.w3.org/1999/xhtml")
    head = SubElement(html, "head")
    # The encoding comes first: an HTML parser guesses it from whatever text it meets before.
    SubElement(head, "meta", {"http-equiv": "Content-Type", "content": "text/html; charset=utf-8"})
    SubElement(head, "title").text = title
    facts = {"system": SOFTWARE, "capabilities": _CAPABILITIES, "number-of-pages": "1"}
    for name, content in (facts | {"langs": " ".join(languages) or "unknown", "scripts": "unknown"}).items():
        SubElement(head, "meta", name=f"ocr-{name}", content=content)
    return html


def _baseline(row: Row) -> str:
    """The `baseline` property: a slope, and an offset from the box's bottom left. Empty for a column."""
    (left, start), (right, end) = row.baseline[0], row.baseline[-1]
    if row.direction == "ttb" or right <= left:
        return ""
    slope = (end - start) / (right - left)
    return f"; baseline {slope:.4f} {round(start + slope * (row.box.x - left) - row.box.bottom)}"
