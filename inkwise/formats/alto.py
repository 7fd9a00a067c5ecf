"""ALTO 4, in pixels."""

from itertools import count
from xml.etree.ElementTree import Element, SubElement

from inkwise.formats.markup import paragraphs, serialize
from inkwise.formats.page_file import PageFile
from inkwise.formats.tiff import SOFTWARE
from inkwise.model.box import Box
from inkwise.model.reading import Word
from inkwise.model.report import Report

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_ROOT_ATTRIBUTES = {
    "xmlns": _NAMESPACE,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} http://www.loc.gov/standards/alto/v4/alto-4-2.xsd",
}


def alto_file(file: PageFile) -> bytes:
    report, image_name = file.report, file.image_name
    numbers = count(1)

    def add(parent: Element, tag: str, box: Box, **attributes: str) -> Element:
        place = dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), map(str, box), strict=True))
        return SubElement(parent, tag, {"ID": f"{tag}_{next(numbers)}", **place, **attributes})

    alto = Element("alto", _ROOT_ATTRIBUTES)
    alto.append(_description(report, image_name))
    size = {"WIDTH": str(report.width), "HEIGHT": str(report.height)}
    page = SubElement(SubElement(alto, "Layout"), "Page", {"ID": "Page_1", "PHYSICAL_IMG_NR": "1", **size})
    space = add(page, "PrintSpace", Box(0, 0, report.width, report.height))
    for box, lines in paragraphs(report):
        block = add(space, "TextBlock", box)
        if report.reading and report.reading.turn:
            block.set("ROTATION", str(report.reading.turn))
        for line in lines:
            row = add(block, "TextLine", line.box)
            for index, word in enumerate(map(Word.of, line.runs)):
                if index:
                    SubElement(row, "SP")
                add(row, "String", word.box, CONTENT=word.text, WC=f"{word.confidence:.2f}")
    for picture in report.pictures:
        add(space, "Illustration", picture)
    return serialize(alto)


def _description(report: Report, image_name: str) -> Element:
    description = Element("Description")
    SubElement(description, "MeasurementUnit").text = "pixel"
    SubElement(SubElement(description, "sourceImageInformation"), "fileName").text = image_name
    processing = SubElement(description, "Processing", ID="Processing_1")
    SubElement(processing, "processingStepSettings").text = f"lang={report.lang} recipe={report.recipe}"
    software = SubElement(processing, "processingSoftware")
    name, version = SOFTWARE.split()
    SubElement(software, "softwareName").text = name
    SubElement(software, "softwareVersion").text = version
    return description
