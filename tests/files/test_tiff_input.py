"""A TIFF gives its images: not their previews, and not seen through a channel that is no alpha."""

import io
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image

from inkwise.decode import tiff_directories
from inkwise.decode.reader import count_pages, read_page
from inkwise.decode.stored_scans import read_again
from inkwise.model.errors import InputError
from inkwise.model.older_reports import UNRECORDED_SIZE
from tests.drawn_pages import text_page
from tests.files.outside_tools import tool

GREY = text_page(lines=2, width=300)[0]
COLOUR = np.dstack([GREY, GREY // 2, 255 - GREY // 3])
PREVIEW = GREY[::8, ::8]


def written(*images, **options):
    """Each image is its pixels and its options."""
    file = io.BytesIO()
    with tifffile.TiffWriter(file, **options) as writer:
        for pixels, own in images:
            writer.write(pixels, metadata=None, **own)
    return file.getvalue()


@pytest.mark.parametrize("compression", ["none", "zip:2", "lzw"])
@pytest.mark.parametrize("planes", ["contig", "separate"])
@pytest.mark.parametrize("depth", [1, 257])
@pytest.mark.parametrize(("colours", "photometric"), [(GREY, "minisblack"), (COLOUR, "rgb")], ids=["", "rgb"])
def test_an_unspecified_channel_is_no_alpha(colours, photometric, depth, planes, compression, tmp_path):
    infrared = np.where(GREY < 200, 0, 255).astype(np.uint8)  # as alpha, it would hide the text
    samples = np.dstack([colours, infrared]) * np.array(depth, np.min_scalar_type(depth))
    stored = samples if planes == "contig" else samples.transpose(2, 0, 1)
    tifffile.imwrite(
        tmp_path / "a.tif", stored, photometric=photometric, extrasamples=[0], planarconfig=planes
    )
    tool("tiffcp", "-c", compression, tmp_path / "a.tif", tmp_path / "b.tif")
    assert np.array_equal(read_page(tmp_path / "b.tif").pixels, colours)


def test_alpha_is_found_behind_an_unspecified_channel():
    samples = np.dstack([0 * COLOUR, GREY[::-1], 255 - GREY])
    content = written((samples, {"photometric": "rgb", "extrasamples": [0, 2]}))
    assert np.array_equal(read_page(content).pixels, GREY)


def under_a_preview(pixels, preview_tags=(), **options):
    return (PREVIEW, {"subfiletype": 1, "subifds": 1, "extratags": preview_tags}), (pixels, options)


def test_the_image_under_a_preview_is_the_page():
    turned = [(274, "H", 1, 6, True), (271, "s", 0, "Camera", True)]
    content = written(*under_a_preview(np.rot90(GREY), turned), *under_a_preview(COLOUR))
    assert count_pages(content) == 2
    assert np.array_equal(read_page(content).pixels, GREY)
    assert read_page(content).scanner_tags == {"Make": "Camera"}
    assert np.array_equal(read_page(content, 1).pixels, COLOUR)


def test_a_page_that_release_1_stored_keeps_the_previews_size():
    for size, pixels in (
        (UNRECORDED_SIZE, PREVIEW),
        (PREVIEW.shape[1::-1], PREVIEW),
        (GREY.shape[::-1], GREY),
    ):
        assert np.array_equal(read_again(written(*under_a_preview(GREY)), 0, size).pixels, pixels)


def test_a_pyramids_levels_do_not_replace_its_base():
    content = written((GREY, {"subifds": 1}), (PREVIEW, {"subfiletype": 1}))
    assert np.array_equal(read_page(content).pixels, GREY)


def test_a_preview_whose_image_is_lost_is_refused():
    content = written(*under_a_preview(GREY))
    lost_from = tifffile.TiffFile(io.BytesIO(content)).pages[0].subifds[0]
    with pytest.raises(InputError, match="cut short"):
        read_page(content[:lost_from])


def test_a_sensors_mosaic_is_refused_by_name():
    with pytest.raises(InputError, match="camera raw"):
        read_page(written(*under_a_preview(GREY, photometric="cfa")))


def test_pages_that_are_all_marked_as_reduced_are_all_read():
    assert count_pages(written(*[(pixels, {"subfiletype": 1}) for pixels in (GREY, PREVIEW, GREY)])) == 2


@pytest.mark.parametrize(
    ("number", "name"), [(34661, "JBIG"), (34712, "JPEG2000"), (50001, "WEBP"), (7777, "7777")]
)
def test_a_compression_that_we_lack_is_named(number, name):
    entry = struct.Struct("<HHIH")
    content = written((GREY, {})).replace(entry.pack(259, 3, 1, 1), entry.pack(259, 3, 1, number))
    with pytest.raises(InputError, match=f"compression is not supported.*{name}"):
        read_page(content)


def test_every_page_is_read_for_one_walk_of_the_directories(tmp_path, monkeypatch):
    pages = [Image.fromarray(np.roll(PREVIEW, shift) > 200) for shift in range(20)]
    pages[0].save(tmp_path / "a.tif", save_all=True, append_images=pages[1:], compression="group4")
    visits, describe = [], tiff_directories._described
    monkeypatch.setattr(tiff_directories, "_described", lambda *found: visits.append(1) or describe(*found))
    for source in (tmp_path / "a.tif", (tmp_path / "a.tif").read_bytes()):
        visits.clear()
        assert all(np.array_equal(read_page(source, n).pixels > 0, page) for n, page in enumerate(pages))
        assert len(visits) == len(pages)


def test_a_file_that_was_replaced_is_walked_again(tmp_path):
    for count in (2, 3):
        (tmp_path / "a.tif").write_bytes(written(*[(PREVIEW, {})] * count))
        assert count_pages(tmp_path / "a.tif") == count


def test_a_long_chain_that_loops_ends():
    content = bytearray(written(*[(PREVIEW, {})] * 130))
    pages = tifffile.TiffFile(io.BytesIO(content)).pages
    struct.pack_into("<I", content, pages.next_page_offset, pages[115].offset)
    assert count_pages(bytes(content)) == 130
