"""A PDF's metadata, and its claim to be PDF/A-2b."""

import struct
from collections.abc import Mapping
from contextlib import suppress

from pikepdf import Dictionary, Name, Pdf, String
from PIL import ImageCms

from inkwise.formats.markup import xml_safe
from inkwise.formats.software import SOFTWARE

LONGEST_STRING = 8000  # characters; PDF/A allows 32,767 bytes

_ICC_DATE = slice(24, 36)
_FIELDS = {
    "/Title": "dc:title",
    "/Author": "dc:creator",
    "/Subject": "dc:description",
    "/Keywords": "pdf:Keywords",
}


def description_of(pdf: Pdf) -> dict[str, str]:
    """Its title, author, subject and keywords, by their names in XMP."""
    info, found = pdf.trailer.get("/Info"), {}
    for key, name in _FIELDS.items():
        value = info.get(key) if isinstance(info, Dictionary) else None
        text = str(value) if isinstance(value, String) else ""
        with suppress(Exception):  # a broken packet is no reason to refuse the pages
            stated = text or pdf.open_metadata().get(name) or ""
            text = stated if isinstance(stated, str) else "; ".join(stated)
        if text := text.strip("\0 "):
            found[name] = text
    return found


def declare_archival(pdf: Pdf, description: Mapping[str, str], is_archival: bool = True) -> None:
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
        for name, text in description.items():
            safe = xml_safe(text[:LONGEST_STRING])
            metadata[name] = [safe] if name == "dc:creator" else safe
