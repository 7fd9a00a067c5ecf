"""The JPEG that a page is stored as, if it is one: in its own file, in a TIFF's strips, or in a PDF."""

import math
import struct
from typing import BinaryIO, NamedTuple

from tifffile import COMPRESSION, PHOTOMETRIC, PLANARCONFIG

from inkwise.decode import signatures
from inkwise.decode.raster import whole_jpeg
from inkwise.decode.tiff_directories import directory_at, open_tiff, page_directories

_BASELINE_FRAMES, _RESTART_INTERVAL, _START_OF_SCAN = (0xC0, 0xC1), 0xDD, 0xDA
_START, _END = b"\xff\xd8", b"\xff\xd9"
_NOT_YCBCR = b"\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0"
_MOST_IN_TWO_BYTES = 0xFFFF


class _Parts(NamedTuple):
    segments: list[bytes]  # of the header, up to the start of the scan
    coded: bytes


def stored_jpeg(file: BinaryIO, index: int) -> bytes | None:
    """The page's JPEG. It may be only a tile or a layer, so compare its pixels before relying on it."""
    file.seek(0)
    head = file.read(1024)
    if head.startswith(signatures.JPEG):
        whole = whole_jpeg(file)
        whole.seek(0)
        return whole.read()
    if head.startswith(signatures.TIFF):
        return _of_a_tiff(file, index)
    return _of_a_pdf(file, index) if signatures.is_pdf(head) else None


def _of_a_pdf(file: BinaryIO, index: int) -> bytes | None:
    from inkwise.decode.pdf.pages import only_jpeg  # slow to import

    return only_jpeg(file, index)


def _of_a_tiff(file: BinaryIO, index: int) -> bytes | None:
    offset = page_directories(file)[index].image_offset
    page = directory_at(open_tiff(file), offset)
    if page.compression != COMPRESSION.JPEG or page.planarconfig != PLANARCONFIG.CONTIG:
        return None
    shared = (_NOT_YCBCR if page.photometric == PHOTOMETRIC.RGB else b"") + (page.jpegtables or b"")[2:-2]
    pieces = []
    for start, length in list(zip(page.dataoffsets, page.databytecounts, strict=False))[
        : 1 if page.is_tiled else None
    ]:
        file.seek(start)
        pieces.append(file.read(length))
    joined = _joined(list(map(_parts, pieces)), page.imagelength) if pieces[1:] else None
    return _START + shared + (joined or pieces[0][2:])


def _parts(jpeg: bytes) -> _Parts:
    segments: list[bytes] = []
    at = len(_START)
    while len(jpeg) > at + 4 and not (segments and segments[-1][1] == _START_OF_SCAN):
        end = at + 2 + max(2, int.from_bytes(jpeg[at + 2 : at + 4]))
        segments.append(jpeg[at:end])
        at = end
    return _Parts(segments, jpeg[at : jpeg.rfind(_END)])


def _joined(strips: list[_Parts], height: int) -> bytes | None:
    """Joins a TIFF's JPEG strips without decoding them, with a restart marker between each two."""
    frames = [segment for segment in strips[0].segments if segment[1] in _BASELINE_FRAMES]
    tables = [
        [segment for segment in strip.segments if segment[1] not in _BASELINE_FRAMES] for strip in strips
    ]
    if not frames or any(each != tables[0] for each in tables):
        return None
    rows, width, channels = struct.unpack_from(">HHB", frames[0], 5)
    across, down = divmod(frames[0][11], 16) if channels > 1 else (1, 1)
    blocks = math.ceil(width / (8 * across)) * rows // (8 * down)
    is_restarted = any(segment[1] == _RESTART_INTERVAL for segment in tables[0])
    if is_restarted or rows % (8 * down) or max(blocks, height) > _MOST_IN_TWO_BYTES:
        return None
    frame = frames[0][:5] + height.to_bytes(2) + frames[0][7:]
    header = (*tables[0][:-1], frame, struct.pack(">BBHH", 0xFF, _RESTART_INTERVAL, 4, blocks), tables[0][-1])
    coded = (strip.coded + bytes((0xFF, 0xD0 + count % 8)) for count, strip in enumerate(strips))
    return b"".join((*header, *coded))[:-2] + _END
