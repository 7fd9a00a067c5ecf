"""`--meta` as a MODS 3 record."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

NAMESPACE = "http://www.loc.gov/mods/v3"

# Where each key goes. Keys with the same parent share it, in the order that the schema wants.
_PLACES = {
    "title": "titleInfo/title",
    "subtitle": "titleInfo/subTitle",
    "place": "originInfo/place/placeTerm",
    "publisher": "originInfo/publisher",
    "date": "originInfo/dateIssued",
    "institution": "location/physicalLocation",
    "shelfmark": "location/shelfLocator",
    "collection": "relatedItem/titleInfo/title",
    "rights": "accessCondition",
    "note": "note",
}
_SCHEMES = {"urn:": "urn", "doi:": "doi", "10.": "doi", "http://": "url", "https://": "url"}


def mods_record(metadata: Sequence[tuple[str, str]], title: str, urn: str) -> Element:
    """The record. `title` and `urn` are defaults: OCR-D requires a globally unique identifier."""
    mods = Element("mods:mods")
    if not any(key == "title" for key, _ in metadata):
        metadata = [("title", title), *metadata]
    for known, place in _PLACES.items():
        for value in (value for key, value in metadata if key == known):
            _add_at(mods, place).text = value
    for collection in mods.iter("mods:relatedItem"):
        collection.set("type", "host")
    for key, value in metadata:
        if key == "author":
            name = SubElement(mods, "mods:name")
            SubElement(name, "mods:namePart").text = value
            role = SubElement(name, "mods:role")
            SubElement(role, "mods:roleTerm", type="code", authority="marcrelator").text = "aut"
        elif key == "identifier":
            SubElement(mods, "mods:identifier", type=_scheme(value)).text = value
        elif key not in _PLACES:
            SubElement(mods, "mods:note", type=key).text = value
    if all(identifier.get("type") == "local" for identifier in mods.iter("mods:identifier")):
        SubElement(mods, "mods:identifier", type="urn").text = urn
    return mods


def _add_at(mods: Element, place: str) -> Element:
    first, *rest = (f"mods:{tag}" for tag in place.split("/"))
    shared = [child for child in mods if child.tag == first and rest and first != "mods:relatedItem"]
    element = shared[0] if shared else SubElement(mods, first)
    for tag in rest:
        element = SubElement(element, tag)
    return element


def _scheme(identifier: str) -> str:
    return next((name for start, name in _SCHEMES.items() if identifier.lower().startswith(start)), "local")
