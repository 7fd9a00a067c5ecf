"""Searchable PDF/A-2b. It holds no date, so the same pages give the same bytes."""

import math
import shutil
import struct
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from pikepdf import Dictionary, Job, Name, Page, Pdf
from PIL import ImageCms

from inkwise.formats.markup import xml_safe
from inkwise.formats.pdf.font import InvisibleFont
from inkwise.formats.pdf.images import PdfImage
from inkwise.formats.pdf.text import text_operators
from inkwise.formats.tiff import SOFTWARE
from inkwise.model.report import Report

VOLUME_BYTES = 32 << 20  # pikepdf builds in memory, so a longer document is joined from parts on disk

_POINTS_PER_INCH = 72
_LONGEST_SIDE = 14400  # in the page's own units
_ICC_DATE = slice(24, 36)


def write_pdf(file: BinaryIO, pages: Iterable[tuple[PdfImage, Report]], title: str) -> None:
    """Each image covers its page, whose size comes from the report."""
    with TemporaryDirectory(prefix="inkwise-pdf-") as folder:
        volumes: list[str] = []
        remaining = iter(pages)
        for first in remaining:
            volumes.append(f"{folder}/{len(volumes)}.pdf")
            _write_volume(volumes[-1], chain([first], remaining), title)
        whole = volumes[0]
        if len(volumes) > 1:
            whole = f"{folder}/whole.pdf"
            # Unlike Pdf.pages.extend, a qpdf job streams the images from file to file.
            arguments = ["--deterministic-id", "--newline-before-endstream", "--decode-level=none"]
            Job(["qpdf", volumes[0], *arguments, "--pages", *volumes, "--", whole]).run()
        with Path(whole).open("rb") as joined:
            shutil.copyfileobj(joined, file)


def _write_volume(path: str, pages: Iterator[tuple[PdfImage, Report]], title: str) -> None:
    with Pdf.new() as pdf:
        font = InvisibleFont(pdf)
        held = 0
        for image, report in pages:
            held += _add_page(pdf, image, report, font)
            if held >= VOLUME_BYTES:
                break
        font.finish()
        _declare_archival(pdf, title)
        pdf.save(path, min_version="1.7", deterministic_id=True)


def _add_page(pdf: Pdf, image: PdfImage, report: Report, font: InvisibleFont) -> int:
    """Returns about how many bytes it took."""
    unit = math.ceil(max(report.width, report.height) * _POINTS_PER_INCH / report.dpi / _LONGEST_SIDE)
    pixel = _POINTS_PER_INCH / report.dpi / unit
    operators = (
        f"q {pixel:.8f} 0 0 {pixel:.8f} 0 0 cm\nq {report.width} 0 0 {report.height} 0 0 cm /Scan Do Q\n"
        f"{text_operators(report.reading, report.height, font) if report.reading else ''}\nQ"
    )
    page = Dictionary(
        Type=Name.Page,
        MediaBox=[0, 0, round(report.width * pixel, 4), round(report.height * pixel, 4)],
        Resources=Dictionary(
            XObject=Dictionary(Scan=image.add_to(pdf)), Font=Dictionary(Text=font.reference)
        ),
        Contents=pdf.make_stream(operators.encode()),
    )
    if unit > 1:
        page.UserUnit = unit
    pdf.pages.append(Page(pdf.make_indirect(page)))
    return len(image.content) + len(operators)


def _declare_archival(pdf: Pdf, title: str) -> None:
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    profile[_ICC_DATE] = struct.pack(">6H", 2000, 1, 1, 0, 0, 0)
    pdf.Root.OutputIntents = [
        Dictionary(
            Type=Name.OutputIntent,
            S=Name.GTS_PDFA1,
            OutputConditionIdentifier="sRGB",
            DestOutputProfile=pdf.make_stream(bytes(profile), N=3),
        )
    ]
    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        metadata["pdfaid:part"] = "2"
        metadata["pdfaid:conformance"] = "B"
        metadata["pdf:Producer"] = SOFTWARE
        if title:
            metadata["dc:title"] = xml_safe(title)
