"""Reads a METS file as an ingest would."""

import hashlib
from xml.etree import ElementTree

_HREF = "{http://www.w3.org/1999/xlink}href"


def pages_of(path, has_masters=True):
    """Each physical page as {file group: path}, once every listed file has matched its checksum."""
    mets, files = ElementTree.parse(path), {}
    for group in mets.iterfind(".//{*}fileGrp"):
        for file in group:
            href, algorithm = file[0].get(_HREF), file.get("CHECKSUMTYPE").replace("-", "")
            if has_masters or group.get("USE") != "OCR-D-IMG":
                found = hashlib.new(algorithm, (path.parent / href).read_bytes()).hexdigest()
                assert found == file.get("CHECKSUM")
            files[file.get("ID")] = (group.get("USE"), href)
    pages = mets.findall(".//{*}div[@TYPE='page']")
    assert [int(page.get("ORDER")) for page in pages] == list(range(1, len(pages) + 1))
    pointers = [pointer.get("FILEID") for page in pages for pointer in page]
    assert len(set(pointers)) == len(pointers), "OCR-D gives a file one page"
    return [dict(files[pointer.get("FILEID")] for pointer in page) for page in pages]


def texts_of(path, tag):
    return [element.text for element in ElementTree.parse(path).iterfind(f".//{{*}}{tag}")]
