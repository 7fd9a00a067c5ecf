"""METS 1.12, laid out as an OCR-D workspace. It holds no date, so the same pages give the same bytes."""

import re
import uuid
from collections import defaultdict
from pathlib import PurePosixPath
from urllib.parse import quote
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring

from PIL import Image

from inkwise.formats import mods
from inkwise.formats.markup import serialize
from inkwise.formats.package import Package, PackageFile, PackagePage, is_plain
from inkwise.formats.registry import FORMATS, SOFTWARE, format_of
from inkwise.options import Options

_NAMESPACE = "http://www.loc.gov/METS/"
_ROOT_ATTRIBUTES = {
    "xmlns:mets": _NAMESPACE,
    "xmlns:mods": mods.NAMESPACE,
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} http://www.loc.gov/standards/mets/mets.xsd",
}
_HREF = "{http://www.w3.org/1999/xlink}href"
_PROVENANCE = "urn:inkwise:provenance:1"
_CREATOR = re.compile(rb"<mets:name>Inkwise [^<]*")
_MASTERS, _IMAGES, _DOCUMENT = "OCR-D-IMG", "OCR-D-IMG-BIN", "DOWNLOAD"


class _FileSection:
    """The `fileSec`. A master of several pages is listed once for each, as OCR-D requires."""

    def __init__(self) -> None:
        self._groups: dict[str, dict[str, PackageFile]] = defaultdict(dict)

    def point(self, division: Element, group: str, file: PackageFile) -> None:
        files = self._groups[group]
        files[id := f"{group}_{len(files) + 1:04d}"] = file
        SubElement(division, "mets:fptr", FILEID=id)

    def element(self) -> Element:
        section = Element("mets:fileSec")
        for use, files in self._groups.items():
            group = SubElement(section, "mets:fileGrp", USE=use)
            for id, file in files.items():
                checked = {"CHECKSUM": file.checksum, "CHECKSUMTYPE": file.checksum_type}
                listed = SubElement(group, "mets:file", {"ID": id, **_media_type(file), **checked})
                href = file.path if is_plain(file.path) else quote(file.path, errors="surrogateescape")
                place = {"LOCTYPE": "OTHER", "OTHERLOCTYPE": "FILE", "xlink:href": href}
                SubElement(listed, "mets:FLocat", place)
        return section


def mets_file(package: Package, options: Options) -> bytes:
    mets = Element("mets:mets", _ROOT_ATTRIBUTES)
    creator = {"ROLE": "CREATOR", "TYPE": "OTHER", "OTHERTYPE": "SOFTWARE"}
    SubElement(
        SubElement(SubElement(mets, "mets:metsHdr"), "mets:agent", creator), "mets:name"
    ).text = SOFTWARE
    _wrap(SubElement(mets, "mets:dmdSec", ID="DMDLOG_0001"), _description(package, options), MDTYPE="MODS")
    administration, files = SubElement(mets, "mets:amdSec", ID="AMD"), _FileSection()
    logical, physical = (Element("mets:structMap", TYPE=kind) for kind in ("LOGICAL", "PHYSICAL"))
    whole = {"ID": "LOG_0000", "TYPE": "document", "LABEL": options.title or package.name}
    work = SubElement(logical, "mets:div", whole, DMDID="DMDLOG_0001")
    sequence = SubElement(physical, "mets:div", ID="PHYS_0000", TYPE="physSequence")

    for index, page in enumerate(package.pages, 1):
        record = SubElement(administration, "mets:digiprovMD", ID=f"PLAN_{index:04d}")
        _wrap(record, _provenance(page), MDTYPE="OTHER", OTHERMDTYPE="INKWISE")
        if not page.is_dropped:
            order = len(sequence) + 1
            about = {"ID": f"PHYS_{order:04d}", "TYPE": "page", "ORDER": str(order), "LABEL": page.name}
            division = SubElement(sequence, "mets:div", about, ADMID=f"PLAN_{index:04d}")
            files.point(division, _MASTERS, page.master)
            for name, file in page.files.items():
                files.point(division, _group_of(name), file)
    if package.document:
        files.point(work, _DOCUMENT, package.document)
    mets.extend([files.element(), logical, physical])
    link = {"xlink:from": "LOG_0000", "xlink:to": "PHYS_0000"}
    SubElement(SubElement(mets, "mets:structLink"), "mets:smLink", link)
    return serialize(mets)


def describe_alike(one: bytes, other: bytes) -> bool:
    """Whether two METS files give the same pages the same files, whichever release wrote them."""
    try:
        return _meaning(one) == _meaning(other)
    except (ParseError, KeyError, IndexError):
        return False


def listed_files(content: bytes) -> dict[str, str]:
    """The MD5 of each file that Inkwise made, by its path. Nothing, if the METS file is not Inkwise's."""
    try:
        files = (
            fromstring(content).iterfind(".//{*}file[@CHECKSUMTYPE='MD5']")
            if _CREATOR.search(content)
            else ()
        )
        return {file[0].attrib[_HREF]: file.attrib["CHECKSUM"] for file in files}
    except (ParseError, KeyError, IndexError):
        return {}


def _meaning(content: bytes) -> bytes:
    mets = fromstring(_CREATOR.sub(b"<mets:name>", content, count=1))
    files = {file.attrib.pop("ID"): (file.attrib, file[0].attrib) for file in mets.iterfind(".//{*}file")}
    for pointer in mets.iterfind(".//{*}fptr"):
        pointer.set("FILEID", repr(files[pointer.attrib["FILEID"]]))
    return b"".join(tostring(section) for section in mets if not section.tag.endswith("fileSec"))


def _description(package: Package, options: Options) -> Element:
    metadata = options.metadata
    if package.pages_missing:
        total = len(package.pages) + package.pages_missing
        metadata.append(("incomplete", f"{package.pages_missing} of its {total} pages are missing"))
    masters = " ".join(page.master.checksum for page in package.pages)
    return mods.mods_record(metadata, package.name, uuid.uuid5(uuid.NAMESPACE_OID, masters).urn)


def _provenance(page: PackagePage) -> Element:
    made = Element("page", xmlns=_PROVENANCE, name=page.name)
    SubElement(
        made, "master", page=str(page.master_page), sha256=page.master.checksum
    ).text = page.master.path
    SubElement(made, "plan", chosenBy="operator" if page.is_overridden else "software").text = page.plan
    if page.score is not None:
        SubElement(made, "score").text = str(page.score)
    for flag in page.flags:
        SubElement(made, "flag").text = flag
    if page.is_dropped:
        SubElement(made, "dropped").text = "separator" if "separator" in page.flags else "blank"
    return made


def _wrap(section: Element, content: Element, **kind: str) -> None:
    SubElement(SubElement(section, "mets:mdWrap", kind), "mets:xmlData").append(content)


def _group_of(format: str) -> str:
    return _IMAGES if FORMATS[format].role == "image" else f"OCR-D-OCR-{format.upper()}"


def _media_type(file: PackageFile) -> dict[str, str]:
    """OCR-D refuses an `image/` file of several pages, and METS allows a file to have no type."""
    if format := format_of(file.path):
        media_type = format.media_type
    else:
        codec = Image.registered_extensions().get(PurePosixPath(file.path).suffix.lower(), "")
        media_type = Image.MIME.get(codec, "")
    is_stated = media_type and not (file.page_count > 1 and media_type.startswith("image/"))
    return {"MIMETYPE": media_type} if is_stated else {}
