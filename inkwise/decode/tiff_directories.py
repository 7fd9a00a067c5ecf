"""Which of a TIFF's directories are its pages."""

import struct
import threading
from collections.abc import Hashable, Iterator
from itertools import count
from typing import BinaryIO, NamedTuple

from tifffile import PHOTOMETRIC, TiffFile, TiffFileError, TiffPage

from inkwise.decode.signatures import file_identity
from inkwise.model.limits import Limits

_MOST_EXTRAS_PER_PAGE = 16  # the levels of a pyramid
_SENSOR_DATA = (PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW)
_REMEMBERED_FILES = 8


class Directory(NamedTuple):
    """One image file directory (IFD) of the file."""

    offset: int
    image_offset: int  # of the image itself, which a camera puts under its preview, in a SubIFD
    area: int = 0
    is_extra: bool = False  # a thumbnail or a mask
    is_raw: bool = False
    is_whole: bool = True


_chains: dict[Hashable, tuple[Directory, ...]] = {}
_chains_lock = threading.Lock()


def page_directories(file: BinaryIO) -> tuple[Directory, ...]:
    """The pages' directories, without thumbnails and masks. A broken chain ends in one broken page.

    The answer is remembered while the file is unchanged, so that reading every page takes one walk.
    """
    key = file_identity(file), Limits().max_pages
    if (pages := _chains.get(key)) is None:
        pages = _pages(file)
        with _chains_lock:
            _chains[key] = pages
            if len(_chains) > _REMEMBERED_FILES:
                del _chains[next(iter(_chains))]
    return pages


def open_tiff(file: BinaryIO) -> TiffFile:
    file.seek(0)
    return TiffFile(file, name="scan.tif", is_lsm=False, is_scanimage=False, is_ndpi=False)


def directory_at(tiff: TiffFile, offset: int) -> TiffPage:
    tiff.filehandle.seek(offset)
    return TiffPage(tiff, index=0)


def _pages(file: BinaryIO) -> tuple[Directory, ...]:
    limits = Limits()
    pages: list[Directory] = []
    extras: list[Directory] = []
    for directory in _walk(file):
        (extras if directory.is_extra else pages).append(directory)
        limits.check_pages(max(len(pages), len(extras) // _MOST_EXTRAS_PER_PAGE))
    largest = max((extra.area for extra in extras), default=0)
    # Some programs mark every image as reduced.
    return tuple(pages or (extra for extra in extras if extra.area == largest))


def _walk(file: BinaryIO) -> Iterator[Directory]:
    seen = set()
    try:
        tiff = open_tiff(file)
        for index in count():
            try:
                page = tiff.pages.get(index)
            except IndexError:
                break
            if page.offset in seen:
                return
            seen.add(page.offset)
            yield _described(tiff, page.aspage())
        # tifffile passes over a pointer that leads nowhere, where pages were lost.
        file.seek(tiff.pages.next_page_offset or 0)
        (following,) = struct.unpack(tiff.tiff.offsetformat, file.read(tiff.tiff.offsetsize))
        if not following or following in seen:
            return
    except (TiffFileError, struct.error):
        pass
    yield Directory(0, 0, is_whole=False)


def _described(tiff: TiffFile, page: TiffPage) -> Directory:
    image = page
    try:
        below = [directory_at(tiff, offset) for offset in (page.subifds or ())[:_MOST_EXTRAS_PER_PAGE]]
    except TiffFileError:
        return Directory(page.offset, page.offset, is_whole=not page.is_reduced)
    if full := [each for each in (page, *below) if not each.is_reduced and not each.is_mask]:
        image = max(full, key=_area)
    is_raw = any(each.photometric in _SENSOR_DATA for each in (page, *below))
    return Directory(page.offset, image.offset, _area(image), not full, is_raw)


def _area(page: TiffPage) -> int:
    sides = page.imagewidth, page.imagelength
    return sides[0] * sides[1] if all(isinstance(side, int) for side in sides) else 0
