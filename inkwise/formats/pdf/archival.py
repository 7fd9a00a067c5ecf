"""A PDF's metadata, and its claim to be PDF/A-2b."""

import struct
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pikepdf import Dictionary, Name, Pdf, String
from PIL import ImageCms

from inkwise.formats.markup import xml_safe
from inkwise.formats.registry import SOFTWARE

LONGEST_STRING = 8000  # characters; PDF/A allows 32,767 bytes

_ICC_DATE = slice(24, 36)
_FIELDS = {
    "/Title": "dc:title",
    "/Author": "dc:creator",
    "/Subject": "dc:description",
    "/Keywords": "pdf:Keywords",
}
_LISTS = ("dc:creator", "dc:contributor", "dc:publisher", "dc:language", "dc:subject", "xmpRights:Owner")
_ONLY_IN_XMP = (
    *_LISTS[1:],
    *("dc:rights", "dc:identifier", "dc:source"),
    *("xmpRights:Marked", "xmpRights:UsageTerms", "xmpRights:WebStatement", "xmpRights:Certificate"),
)

Description = Mapping[str, str | list[str]]


def description_of(pdf: Pdf) -> dict[str, str | list[str]]:
    """The PDF's title, author, rights and so on, by their names in XMP."""
    stated: dict[str, Any] = {}
    with suppress(Exception):  # a broken packet is no reason to refuse the pages
        packet = pdf.open_metadata()
        stated = {name: packet.get(name) for name in (*_FIELDS.values(), *_ONLY_IN_XMP)}
    info = pdf.trailer.get("/Info")
    for key, name in _FIELDS.items():
        if isinstance(info, Dictionary) and isinstance(info.get(key), String) and str(info[key]):
            stated[name] = str(info[key])
    found: dict[str, str | list[str]] = {}
    for name, value in stated.items():
        items = sorted(value) if isinstance(value, set) else value if isinstance(value, list) else [value]
        if texts := [text for item in items if isinstance(item, str) and (text := item.strip("\0 "))]:
            found[name] = texts if name in _LISTS[1:] else "; ".join(texts)
    if marked := found.pop("xmpRights:Marked", None):  # PDF/A takes only this spelling
        found["xmpRights:Marked"] = str(str(marked).lower() == "true")
    return found


def conforms(trial: Pdf) -> bool:
    """Whether its pages may be in a PDF/A file. pikepdf approves only what it knows to conform."""
    from pikepdf import pdfa  # slow to import

    declare_archival(trial, {})
    return bool(pdfa.check(trial, "2b").passed)


def declare_archival(pdf: Pdf, description: Description, is_archival: bool = True) -> None:
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    profile[_ICC_DATE] = struct.pack(">6H", 2000, 1, 1, 0, 0, 0)
    intent = Dictionary(
        Type=Name.OutputIntent,
        S=Name.GTS_PDFA1,
        OutputConditionIdentifier="sRGB",
        DestOutputProfile=pdf.make_stream(bytes(profile), N=3),
    )
    pdf.Root.OutputIntents = [intent] if is_archival else []
    if "/Metadata" in pdf.Root:
        del pdf.Root.Metadata
    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        if is_archival:
            metadata["pdfaid:part"] = "2"
            metadata["pdfaid:conformance"] = "B"
        metadata["pdf:Producer"] = SOFTWARE
        for name, value in description.items():
            texts = [
                xml_safe(text[:LONGEST_STRING]) for text in ([value] if isinstance(value, str) else value)
            ]
            metadata[name] = texts if name in _LISTS else texts[0]
