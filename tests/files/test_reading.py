"""However a page was saved, it reads as the same pixels."""

import io
import struct

import cv2
import numpy as np
import pytest
import tifffile
from PIL import Image

from inkwise.decode.arrays import page_from_image
from inkwise.decode.reader import count_pages, read_page
from inkwise.model.errors import InputError
from tests.drawn_pages import text_page

GREY = text_page(lines=2, width=300)[0]
COLOUR = np.dstack([GREY, GREY // 2, 255 - GREY // 3])
DEEP_GREY, DEEP_COLOUR = GREY.astype(np.uint16) * 257, COLOUR.astype(np.uint16) * 257


def saved(pixels, kind, mode=None, **options):
    image = Image.fromarray(pixels)
    file = io.BytesIO()
    (image.convert(mode) if mode else image).save(file, kind, **options)
    return file.getvalue()


def tiff(pixels, **options):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, **options)
    return file.getvalue()


def exif(**tags):
    block = Image.Exif()
    block.update({Image.ExifTags.Base[name]: value for name, value in tags.items()})
    return block


def worst_error(pixels, expected):
    assert pixels.dtype == np.uint8
    assert pixels.shape == expected.shape
    return np.abs(pixels.astype(int) - expected).max()


OPAQUE = np.full_like(GREY, 255)
GREY_FILES = {
    "png": lambda: saved(GREY, "PNG"),
    "bmp": lambda: saved(GREY, "BMP"),
    "gif": lambda: saved(GREY, "GIF"),
    "pgm": lambda: saved(GREY, "PPM"),
    "16-bit pgm": lambda: saved(DEEP_GREY, "PPM"),
    "jpeg 2000": lambda: saved(GREY, "JPEG2000"),
    "16-bit jpeg 2000": lambda: saved(DEEP_GREY, "JPEG2000"),
    "webp": lambda: saved(GREY, "WEBP", lossless=True),
    "equal channels": lambda: saved(GREY, "PNG", "RGB"),
    "palette": lambda: saved(GREY, "PNG", "P"),
    "palette tiff": lambda: saved(GREY, "TIFF", "P"),
    "cmyk": lambda: saved(GREY, "TIFF", "CMYK"),
    "lzw": lambda: saved(GREY, "TIFF", compression="tiff_lzw"),
    "16-bit png": lambda: saved(DEEP_GREY, "PNG"),
    "opaque alpha": lambda: saved(GREY, "PNG", "RGBA"),
    "ink in the alpha": lambda: saved(np.dstack([0 * COLOUR, 255 - GREY]), "PNG"),
    "grey and alpha": lambda: saved(np.dstack([0 * GREY, 255 - GREY]), "PNG"),
    "white ink in the alpha": lambda: saved(np.dstack([OPAQUE, 255 - GREY]), "PNG"),
    "unused alpha": lambda: saved(np.dstack([GREY, 0 * GREY]), "PNG"),
    "tiled": lambda: tiff(GREY, tile=(64, 64)),
    "tiled and deflated": lambda: tiff(GREY, tile=(64, 64), compression="zlib"),
    "bigtiff": lambda: tiff(GREY, bigtiff=True),
    "big-endian bigtiff": lambda: tiff(GREY, bigtiff=True, byteorder=">", compression="zlib"),
    "16 bits": lambda: tiff(DEEP_GREY),
    "16 bits, big-endian": lambda: tiff(DEEP_GREY, byteorder=">"),
    "16 bits, big-endian, deflated": lambda: tiff(DEEP_GREY, byteorder=">", compression="zlib"),
    "14 bits in 16": lambda: tiff(DEEP_GREY >> 2),
    "12 bits in 16": lambda: tiff(DEEP_GREY >> 4),
    "10 bits in 16": lambda: tiff(DEEP_GREY >> 6),
    "8 bits in 16": lambda: tiff(GREY.astype(np.uint16)),
    "32 bits": lambda: tiff(DEEP_GREY.astype(np.uint32) * 65537),
    "float to 1": lambda: tiff((GREY / 255).astype(np.float32)),
    "float, big-endian, deflated": lambda: tiff((GREY / 255).astype("f4"), byteorder=">", compression="zlib"),
    "float to 255": lambda: tiff(GREY.astype(np.float32)),
    "64-bit float": lambda: tiff(GREY / 255),
    "white is zero": lambda: tiff(255 - GREY, photometric="miniswhite"),
    "white is zero, 16 bits": lambda: tiff(65535 - DEEP_GREY, photometric="miniswhite"),
    "white is zero, 16 bits, big-endian": lambda: tiff(
        65535 - DEEP_GREY, photometric="miniswhite", byteorder=">"
    ),
}
COLOUR_FILES = {
    "png": lambda: saved(COLOUR, "PNG"),
    "jpeg 2000": lambda: saved(COLOUR, "JPEG2000"),
    "48 bits": lambda: tiff(DEEP_COLOUR),
    "12 bits in 16": lambda: tiff(DEEP_COLOUR >> 4),
    "12 bits in a 16-bit png": lambda: cv2.imencode(".png", DEEP_COLOUR[..., ::-1] >> 4)[1].tobytes(),
    "64 bits": lambda: tiff(np.dstack([DEEP_COLOUR, OPAQUE * np.uint16(257)]), photometric="rgb"),
    "float": lambda: tiff((COLOUR / 255).astype(np.float32), photometric="rgb"),
    "planes": lambda: tiff(COLOUR.transpose(2, 0, 1), photometric="rgb", planarconfig="separate"),
    "16-bit planes": lambda: tiff(DEEP_COLOUR.transpose(2, 0, 1), photometric="rgb", planarconfig="separate"),
}


@pytest.mark.parametrize("kind", GREY_FILES)
def test_grey_in_any_encoding(kind, tmp_path):
    (tmp_path / "scan.jpg").write_bytes(GREY_FILES[kind]())
    assert worst_error(read_page(tmp_path / "scan.jpg").pixels, GREY) <= 1


@pytest.mark.parametrize("kind", COLOUR_FILES)
def test_colour_in_any_encoding(kind):
    assert worst_error(read_page(COLOUR_FILES[kind]()).pixels, COLOUR) <= 1


def test_signed_samples_are_stretched_from_black_to_white():
    page = read_page(tiff((DEEP_GREY.astype(int) - 32768).astype(np.int16)))
    assert worst_error(page.pixels, cv2.normalize(GREY, None, 0, 255, cv2.NORM_MINMAX)) <= 1


def test_a_cmyk_jpeg_is_not_a_negative():
    assert worst_error(read_page(saved(COLOUR, "JPEG", "CMYK", quality=98)).pixels, COLOUR) < 12


def test_group_4_is_black_on_white():
    page = read_page(saved(GREY > 128, "TIFF", compression="group4"))
    assert worst_error(page.pixels, (GREY > 128) * 255) == 0


AS_STORED = {
    1: lambda pixels: pixels,
    2: np.fliplr,
    3: lambda pixels: np.rot90(pixels, 2),
    4: np.flipud,
    5: lambda pixels: pixels.swapaxes(0, 1),
    6: np.rot90,
    7: lambda pixels: np.rot90(pixels, 2).swapaxes(0, 1),
    8: lambda pixels: np.rot90(pixels, -1),
}


@pytest.mark.parametrize("orientation", [*AS_STORED, 0, 9])
def test_every_orientation_is_applied_once(orientation):
    store = AS_STORED.get(orientation, AS_STORED[1])
    stored, block = np.ascontiguousarray(store(GREY)), exif(Orientation=orientation)
    tag = [(274, "H", 1, orientation, True)]
    files = [
        saved(stored, "JPEG", exif=block, quality=100),
        saved(stored, "PNG", exif=block),
        saved(stored, "WEBP", exif=block, lossless=True),
        tiff(stored, extratags=tag),
        tiff(stored, extratags=tag, compression="zlib"),
    ]
    assert [worst_error(read_page(file).pixels, GREY) <= 3 for file in files] == [True] * len(files)
    assert worst_error(page_from_image(Image.open(io.BytesIO(files[0]))).pixels, GREY) <= 3
    assert worst_error(read_page(tiff(store(DEEP_COLOUR), extratags=tag)).pixels, COLOUR) == 0


@pytest.mark.parametrize("orientation", [1, 6])
def test_a_tiff_opened_by_the_caller_is_turned_once(orientation, tmp_path):
    tifffile.imwrite(
        tmp_path / "a.tif", AS_STORED[orientation](GREY), extratags=[(274, "H", 1, orientation, True)]
    )
    with Image.open(tmp_path / "a.tif") as image:
        assert worst_error(page_from_image(image).pixels, GREY) == 0


@pytest.mark.parametrize(
    ("make", "dpi"),
    [
        (lambda: saved(GREY, "PNG", dpi=(300, 300)), 300),
        (lambda: saved(GREY, "JPEG", dpi=(400, 400)), 400),
        (lambda: saved(GREY, "JPEG", exif=exif(XResolution=240, YResolution=240)), 240),
        (lambda: saved(GREY, "JPEG", dpi=(72, 72), exif=exif(XResolution=300, YResolution=300)), 300),
        (lambda: tiff(GREY, resolution=(100, 100), resolutionunit="CENTIMETER"), 254),
        (lambda: saved(GREY, "PNG"), None),
        (lambda: saved(GREY, "TIFF"), None),
        (lambda: saved(GREY, "JPEG", exif=exif(Make="Scanner")), None),
        (lambda: saved(GREY, "JPEG", dpi=(1, 1)), None),
        (lambda: saved(GREY, "JPEG", dpi=(300, 1)), None),
        (lambda: saved(GREY, "JPEG", dpi=(60000, 60000)), None),
    ],
)
def test_dpi_is_only_what_the_file_states(make, dpi):
    page = read_page(make())
    assert (page.dpi, page.pixels.shape) == (dpi, GREY.shape)


@pytest.mark.parametrize("orientation", [1, 6])
def test_oblong_pixels_keep_the_papers_shape(orientation):
    resolution = (204, 102) if orientation == 1 else (102, 204)
    stored = AS_STORED[orientation](GREY[:100:2])
    page = read_page(tiff(stored, resolution=resolution, extratags=[(274, "H", 1, orientation, True)]))
    assert (page.pixels.shape, page.dpi) == (GREY[:100].shape, 204)


@pytest.mark.parametrize("kind", ["TIFF", "JPEG"])
def test_scanner_tags_are_kept(kind):
    tags = {"Make": "Zeutschel", "Model": "OS 16000", "DateTime": "2020:01:02 03:04:05", "Artist": "Desk 4"}
    assert read_page(saved(GREY, kind, exif=exif(**tags))).scanner_tags == tags


@pytest.mark.parametrize("bigtiff", [False, True])
def test_thumbnails_are_not_pages(bigtiff, tmp_path):
    with tifffile.TiffWriter(tmp_path / "book.tif", bigtiff=bigtiff) as writer:
        for pixels in (GREY, COLOUR, DEEP_COLOUR):
            writer.write(GREY[::8, ::8], subfiletype=1)
            writer.write(pixels, compression="zlib")
    assert count_pages(tmp_path / "book.tif") == 3
    for index, expected in enumerate((GREY, COLOUR, COLOUR)):
        assert worst_error(read_page(tmp_path / "book.tif", index).pixels, expected) == 0
    with pytest.raises(InputError, match="no page 4"):
        read_page(tmp_path / "book.tif", 3)


def test_a_chain_of_directories_that_loops_ends():
    content = bytearray(tiff(GREY))
    (entries,) = struct.unpack_from("<H", content, 8)
    struct.pack_into("<I", content, 10 + 12 * entries, 8)
    assert count_pages(bytes(content)) == 1


def test_each_frame_of_an_animation_is_a_page():
    content = saved(GREY, "GIF", save_all=True, append_images=[Image.fromarray(255 - GREY)])
    assert count_pages(content) == 2
    assert worst_error(read_page(content, 1).pixels, 255 - GREY) == 0


@pytest.mark.parametrize(
    "array", [GREY, GREY[..., None], GREY / 255, GREY.astype(int), DEEP_GREY, np.asfortranarray(GREY)]
)
def test_arrays_of_any_type(array):
    assert worst_error(page_from_image(array).pixels, GREY) == 0


@pytest.mark.parametrize("dtype", [bool, np.uint8])
def test_an_array_of_zeros_and_ones_is_black_and_white(dtype):
    assert worst_error(page_from_image((GREY > 128).astype(dtype)).pixels, (GREY > 128) * 255) == 0


@pytest.mark.parametrize("array", [GREY[0], GREY[:0], COLOUR.transpose(2, 0, 1), GREY.astype(str), None])
def test_what_is_no_image_is_refused(array):
    with pytest.raises(InputError):
        page_from_image(array)
