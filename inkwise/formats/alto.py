"""ALTO 4.3, in pixels."""

from collections.abc import Iterator
from functools import cache
from itertools import count, pairwise
from xml.etree.ElementTree import Element, SubElement

from inkwise.formats.markup import blocks, serialize
from inkwise.formats.page_file import PageFile
from inkwise.formats.registry import SOFTWARE
from inkwise.formats.target_image import TargetImage
from inkwise.formats.text import ASIDES, is_broken, whole_word
from inkwise.model.box import Box
from inkwise.model.report import Report
from inkwise.ocr.lexicon import Lexicon

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_ROOT_ATTRIBUTES = {
    "xmlns": _NAMESPACE,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} http://www.loc.gov/standards/alto/v4/alto-4-3.xsd",
}


def alto_file(file: PageFile) -> bytes:
    target, numbers = TargetImage.of(file), count(1)

    def add(parent: Element, tag: str, box: Box, **attributes: str) -> Element:
        place = dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), map(str, box), strict=True))
        return SubElement(parent, tag, {"ID": f"{tag}_{next(numbers)}", **place, **attributes})

    alto = Element("alto", _ROOT_ATTRIBUTES)
    alto.append(_description(file.report, target.name))
    found = blocks(file, target)
    if kinds := sorted({block.kind for block in found} - {"text"}):
        tags = SubElement(alto, "Tags")
        for kind in kinds:
            SubElement(tags, "StructureTag", ID=kind, LABEL=kind)
    about = {"ID": f"Page_{target.number}", "PHYSICAL_IMG_NR": str(target.number)}
    page = SubElement(
        SubElement(alto, "Layout"), "Page", about, WIDTH=str(target.frame.w), HEIGHT=str(target.frame.h)
    )
    space = add(page, "PrintSpace", target.frame)
    for block in found:
        parent = add(space, "ComposedBlock", block.box, TYPE="table") if block.kind == "table" else space
        element = add(parent, "TextBlock", block.box, BASEDIRECTION=block.direction)
        if block.kind != "text":
            element.set("TAGREFS", block.kind)
        if block.language:
            element.set("LANG", block.language)
        if block.turn:
            element.set("ROTATION", str(block.turn))
        for row in block.rows:
            points = " ".join(f"{x},{y}" for x, y in row.baseline)
            line = add(element, "TextLine", row.box, BASELINE=points, BASEDIRECTION=row.direction)
            for index, word in enumerate(row.words):
                if index:
                    SubElement(line, "SP")
                string = add(line, "String", word.box, CONTENT=word.text, WC=f"{word.confidence:.2f}")
                if word.corrected:
                    string.set("CS", "true")
    _mark_broken_words(space, file)
    for picture in file.report.pictures:
        add(space, "Illustration", target.box(picture))
    return serialize(alto)


def _mark_broken_words(space: Element, file: PageFile) -> None:
    """The hyphen at a line's end becomes a HYP, and both halves carry the whole word."""
    lexicon = cache(lambda: Lexicon(file.report.lang))
    for line, following, is_same_block in _neighbours(space):
        head = line[-1].attrib["CONTENT"]
        if not is_broken(head):
            continue
        if following is not None:
            tail = following[0].attrib["CONTENT"]
            if not (tail[:1].isalpha() if is_same_block else tail[:1].islower()):
                continue
            whole = whole_word(head[:-1], tail, lexicon())
            line[-1].set("SUBS_CONTENT", whole)
            following[0].attrib.update(SUBS_TYPE="HypPart2", SUBS_CONTENT=whole)
        line[-1].attrib.update(CONTENT=head[:-1], SUBS_TYPE="HypPart1")
        SubElement(line, "HYP", CONTENT=head[-1])


def _neighbours(space: Element) -> Iterator[tuple[Element, Element | None, bool]]:
    """Each line with the next, and whether they share a block. The text goes on past a note."""
    running = (block for block in space.findall("TextBlock") if block.get("TAGREFS") not in ASIDES)
    lines = [(block, line) for block in running for line in block]
    for aside in (block for block in space.findall("TextBlock") if block.get("TAGREFS") in ASIDES):
        yield from ((line, following, True) for line, following in pairwise(aside))
    for (block, line), (next_block, following) in pairwise(lines):
        yield line, following, block is next_block
    yield from ((line, None, False) for _, line in lines[-1:])  # its word goes on overleaf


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
