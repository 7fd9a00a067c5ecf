"""hOCR 1.2, as XHTML."""

from itertools import count
from xml.etree.ElementTree import Element, SubElement

from inkwise.formats.markup import paragraphs, serialize
from inkwise.formats.page_file import PageFile
from inkwise.formats.tiff import SOFTWARE
from inkwise.model.box import Box
from inkwise.model.reading import Word

_CAPABILITIES = "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocr_photo ocrp_wconf"


def hocr_file(file: PageFile) -> bytes:
    report, image_name = file.report, file.image_name
    numbers = count(1)

    def add(parent: Element, tag: str, kind: str, box: Box, properties: str = "") -> Element:
        title = f"bbox {box.x} {box.y} {box.right} {box.bottom}{properties}"
        name = f"{kind.partition('_')[2]}_{next(numbers)}"
        return SubElement(parent, tag, {"class": kind, "id": name, "title": title})

    html = Element("html", xmlns="http://www.w3.org/1999/xhtml")
    head = SubElement(html, "head")
    SubElement(head, "title").text = image_name
    SubElement(head, "meta", {"http-equiv": "Content-Type", "content": "text/html; charset=utf-8"})
    SubElement(head, "meta", name="ocr-system", content=SOFTWARE)
    SubElement(head, "meta", name="ocr-capabilities", content=_CAPABILITIES)

    quoted_name = image_name.replace('"', "%22").replace(";", "%3B")  # hOCR has no escapes of its own
    about = f'; image "{quoted_name}"; ppageno 0; scan_res {report.dpi:.0f} {report.dpi:.0f}'
    page = add(SubElement(html, "body"), "div", "ocr_page", Box(0, 0, report.width, report.height), about)
    turn = report.reading.turn if report.reading else 0
    for box, lines in paragraphs(report):
        paragraph = add(add(page, "div", "ocr_carea", box), "p", "ocr_par", box)
        for line in lines:
            row = add(paragraph, "span", "ocr_line", line.box, f"; textangle {turn}" if turn else "")
            for word in map(Word.of, line.runs):
                add(
                    row, "span", "ocrx_word", word.box, f"; x_wconf {100 * word.confidence:.0f}"
                ).text = word.text
    for picture in report.pictures:
        add(page, "div", "ocr_photo", picture)
    # To an HTML parser, <div/> is an open tag.
    return serialize(html, "<!DOCTYPE html>\n", short_empty_elements=False)
