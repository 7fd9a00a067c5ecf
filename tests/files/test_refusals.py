"""A bad file gets one line that names the cause, and nothing on stderr."""

import io
import os
import random
import struct
import tracemalloc
import zlib

import pytest
import tifffile
from PIL import Image

import inkwise
from inkwise.decode.reader import count_pages, read_page
from inkwise.model.errors import InputError
from tests.drawn_pages import text_page

GREY = text_page(lines=3, width=400)[0]
KINDS = {
    "jpeg": ("JPEG", {}),
    "progressive": ("JPEG", {"progressive": True}),
    "png": ("PNG", {}),
    "tiff": ("TIFF", {}),
    "lzw": ("TIFF", {"compression": "tiff_lzw"}),
    "jp2": ("JPEG2000", {}),
    "webp": ("WEBP", {}),
    "bmp": ("BMP", {}),
    "gif": ("GIF", {}),
    "pdf": ("PDF", {}),
}


def saved(kind, pixels=GREY, **options):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, KINDS[kind][0], **KINDS[kind][1], **options)
    return file.getvalue()


def three_pages():
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as writer:
        for _ in range(3):
            writer.write(GREY, compression="zlib")
    file.seek(0)
    with tifffile.TiffFile(file) as written:
        return bytearray(file.getvalue()), [(page.offset, page.dataoffsets[0]) for page in written.pages]


@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
@pytest.mark.parametrize("kind", KINDS)
def test_a_file_that_is_cut_short(kind, share, capfd):
    content = saved(kind)
    with pytest.raises(InputError, match=r"cut short|damaged"):
        read_page(content[: int(len(content) * share)])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("kind", ["jpeg", "progressive", "png", "tiff", "lzw", "jp2", "pdf"])
def test_the_probe_alone_sees_that_a_file_is_cut_short(kind):
    content = saved(kind)
    with pytest.raises(InputError, match="cut short"):
        count_pages(content[: len(content) // 2])


@pytest.mark.parametrize("kind", KINDS)
def test_bytes_after_the_end_are_harmless(kind):
    assert (read_page(saved(kind) + b"\0" * 500).pixels == read_page(saved(kind)).pixels).all()


def test_a_jpeg_that_lacks_only_its_closing_mark_is_whole():
    assert (read_page(saved("jpeg")[:-2]).pixels == read_page(saved("jpeg")).pixels).all()


def test_a_jpeg_whose_second_half_was_never_copied_is_refused():
    content = saved("jpeg")
    with pytest.raises(InputError, match="cut short"):
        read_page(content[: len(content) // 2].ljust(len(content), b"\0"))


@pytest.mark.parametrize("kind", KINDS)
def test_random_damage_gives_a_page_or_one_line(kind, capfd, monkeypatch):
    monkeypatch.setenv("INKWISE_MAX_MEGAPIXELS", "4")
    chance, sound = random.Random(1), saved(kind)
    for _ in range(40):
        content = bytearray(sound)
        for _ in range(4):
            content[chance.randrange(-200, 200)] = chance.randrange(256)
        try:
            assert read_page(bytes(content)).pixels.size
        except InputError as error:
            assert "\n" not in str(error)
    assert capfd.readouterr() == ("", "")


def test_a_broken_group_4_page_is_not_passed_off_as_whole(capfd):
    content = bytearray(saved("tiff", GREY > 128, compression="group4"))
    content[200:260] = b"\x02\x03" * 30
    with pytest.raises(InputError, match="damaged"):
        read_page(bytes(content))
    assert capfd.readouterr() == ("", "")


def test_a_png_with_a_hole_in_its_pixels_is_refused():
    content = bytearray(saved("png", compress_level=0))
    content[200:9000] = bytes(8800)
    with pytest.raises(InputError, match="damaged"):
        read_page(bytes(content))


def test_an_overstated_strip_is_not_a_file_cut_short():
    entry = struct.Struct("<HHII")
    content = saved("tiff").replace(entry.pack(279, 4, 1, GREY.size), entry.pack(279, 4, 1, 2 * GREY.size))
    assert content != saved("tiff")
    assert (read_page(content).pixels == GREY).all()


def test_a_damaged_first_page_does_not_hide_the_others():
    content, places = three_pages()
    content[places[0][1] : places[0][1] + 40] = b"\xff" * 40
    with pytest.raises(InputError, match="damaged"):
        read_page(bytes(content), 0)
    assert (read_page(bytes(content), 2).pixels == GREY).all()


def test_pages_lost_from_the_end_of_a_tiff_are_not_lost_in_silence():
    content, places = three_pages()
    cut = bytes(content[: places[2][0]])
    assert count_pages(cut) == 3
    assert (read_page(cut, 1).pixels == GREY).all()
    with pytest.raises(InputError, match="cut short"):
        read_page(cut, 2)


@pytest.mark.parametrize("side", [15_000, 100_000])
def test_a_huge_claim_is_refused_before_anything_is_allocated(side):
    content = bytearray(saved("png"))
    struct.pack_into(">II", content, 16, side, side)
    struct.pack_into(">I", content, 29, zlib.crc32(content[12:29]))
    tracemalloc.start()
    with pytest.raises(InputError, match=r"200 megapixels.*INKWISE_MAX_MEGAPIXELS"):
        count_pages(bytes(content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


@pytest.mark.parametrize("kind", KINDS)
def test_the_pixel_limit_is_a_setting(kind, monkeypatch):
    monkeypatch.setenv("INKWISE_MAX_MEGAPIXELS", "0.01")
    with pytest.raises(InputError, match="too large"):
        read_page(saved(kind))


@pytest.mark.parametrize("kind", ["tiff", "pdf"])
def test_the_page_limit_is_a_setting(kind, monkeypatch):
    content = saved(kind, save_all=True, append_images=[Image.fromarray(GREY)] * 2)
    monkeypatch.setenv("INKWISE_MAX_PAGES", "3")
    assert count_pages(content) == 3
    monkeypatch.setenv("INKWISE_MAX_PAGES", "2")
    with pytest.raises(InputError, match="INKWISE_MAX_PAGES"):
        count_pages(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"Dear reader", "not an image"), (b"%!PS-Adobe-3.0 EPSF-3.0\n", "not an image")],
)
def test_what_is_no_scan(content, cause):
    with pytest.raises(InputError, match=cause):
        count_pages(content)


def test_what_is_no_file(tmp_path):
    os.mkfifo(tmp_path / "pipe.tif")
    for name, cause in (("pipe.tif", "not a file"), (".", "not a file"), ("gone.tif", "No such file")):
        with pytest.raises(InputError, match=cause):
            read_page(tmp_path / name)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (saved("jpeg").replace(b"\xff\xc0\0\x0b\x08", b"\xff\xc1\0\x0b\x0c"), "12-bit JPEG"),
        (saved("jpeg").replace(b"\xff\xc0\0\x0b", b"\xff\xf7\0\x0b"), "JPEG-LS"),
        (saved("bmp")[:30] + b"\4" + saved("bmp")[31:], "BMP"),
        (saved("pdf").replace(b"/DCTDecode", b"/JXLDecode"), "JXLDecode"),
        (b"\xff\x0a" + bytes(99), "JPEG XL"),
        (b"AT&TFORM" + bytes(99), "DjVu"),
        (b"FUJIFILMCCD-RAW " + saved("jpeg"), "camera raw"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_we_cannot_decode_is_named_and_not_called_damage(content, name):
    with pytest.raises(InputError, match=name) as refusal:
        read_page(content)
    assert "not supported" in str(refusal.value)


@pytest.mark.parametrize("source", [GREY, saved("png")], ids=["array", "file"])
def test_a_bad_limit_in_the_environment_is_named(source, monkeypatch):
    monkeypatch.setenv("INKWISE_MAX_PAGES", "many")
    with pytest.raises(inkwise.OptionError, match=r"^INKWISE_MAX_PAGES: [^\n]*integer[^\n]*$"):
        inkwise.binarize(source, method="otsu")
