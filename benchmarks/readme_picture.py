"""Draws two scans, runs the default search on them, and lays out the README's picture."""

import argparse
import textwrap
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import inkwise
from inkwise.formats.proof.drawing import ACCENT, PAPER, RULE, write
from inkwise.model.pixels import Array
from inkwise.render.recipe import Plan
from inkwise.render.syntax import parse_plan
from inkwise_app.damaged_page import LINES

_SEQUEL = (
    "The copyist laid it open on her desk and took one picture of both pages. She could not press it flat, "
    "since the binding was weak, and so the lines ran down into the fold. The desk showed on every side. "
    "It was late, the lamp stood to her left, and there were nine hundred openings still to do before the "
    "book went back to the harbour office."
)
_RECEIPT = (
    "Harbour Office, 8 March 1924",
    "Received from the master of the Curlew",
    "for 12 days at the north quay, 46 crowns,",
    "and for water and coal, 17 crowns more.",
)
_RESTORED = (20, 110, 235)
_WIDTH, _GAP, _CAPTION = 1500, 24, 44


def _cover(size: tuple[int, int], rows: list[str], at: tuple[int, int], height: int = 30) -> Array:
    sheet = Image.new("L", size)
    ImageDraw.Draw(sheet).text(at, "\n".join(rows), 255, ImageFont.load_default(height), spacing=20)
    return np.asarray(sheet, np.float32) / 255


def _scanned(pixels: Array) -> Array:
    soft = cv2.GaussianBlur(pixels.astype(np.float32), (0, 0), 0.6)
    return np.random.default_rng(0).normal(soft, 2).clip(0, 255).astype(np.uint8)


def _open_book() -> Array:
    """Stained, curled towards its gutter, and photographed askew on a desk."""
    width, height = 700, 840
    ink = np.hstack(
        [_cover((width, height), textwrap.wrap(text, 38), (75, 130)) for text in (" ".join(LINES), _SEQUEL)]
    )
    x, y = np.meshgrid(np.arange(2 * width, dtype=np.float32), np.arange(height, dtype=np.float32))
    stain = cv2.GaussianBlur(cv2.circle(np.zeros_like(ink), (280, 560), 170, 1, cv2.FILLED), (0, 0), 14)
    other_side = cv2.GaussianBlur(np.roll(ink[:, ::-1], 24, axis=0), (0, 0), 2)
    gutter = abs(x - width)
    light = (1 - 0.12 * other_side) * (1 - 0.3 * np.exp(-gutter / 110)) * (1 - 0.5 * np.exp(-gutter / 6))
    book = (
        ((1 - 0.72 * ink) * light)[..., None] * (238, 226, 198) * (1 - stain[..., None] * (0.25, 0.33, 0.45))
    )
    curl = 60 * np.exp(-gutter / 170) * (y / height - 0.5) * 2 * np.sqrt(np.sin(np.pi * y / height))
    book = cv2.remap(book, x, y + curl, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    grain = cv2.blur(np.random.default_rng(1).normal(size=(1040, 1640)), (120, 2))
    desk = (95 + 130 * grain)[..., None] * (1, 0.68, 0.42)
    flat = np.array([(0, 0), (2 * width, 0), (2 * width, height), (0, height)], np.float32)
    seen = np.array([(150, 120), (1470, 80), (1560, 930), (90, 970)], np.float32)
    view = cv2.getPerspectiveTransform(flat, seen)
    return _scanned(cv2.warpPerspective(book, view, (1640, 1040), desk, borderMode=cv2.BORDER_TRANSPARENT))


def _receipt() -> Array:
    """Black type, and what OCR doesn't miss: a rule, a stamp, a seal, and notes in crayon and pencil."""
    size = 1000, 500
    stamp = _cover(size, ["PAID"], (752, 357), 44)
    cv2.ellipse(stamp, (800, 385), (120, 75), 0, 0, 360, 1, 4, cv2.LINE_AA)
    stamp = cv2.warpAffine(stamp, cv2.getRotationMatrix2D((800, 385), 14, 1), size)
    seal = cv2.circle(np.zeros_like(stamp), (560, 380), 62, 1, cv2.FILLED, cv2.LINE_AA)
    rule = cv2.line(np.zeros_like(stamp), (70, 285), (930, 285), 1, 2)
    page = np.full((*size[::-1], 3), (236, 231, 216), np.float32)
    for cover, colour in (
        (_cover(size, list(_RECEIPT), (70, 55), 34), (35, 32, 30)),
        (stamp, (236, 208, 212)),
        (seal, (205, 90, 80)),
        (rule, (212, 208, 196)),
        (_cover(size, ["Box 7, folder 3"], (70, 320), 34), (190, 240, 240)),
        (_cover(size, ["copy sent to the owner"], (70, 400)), (212, 208, 196)),
    ):
        page += cover[..., None] * (colour - page)
    return _scanned(page)


def _proved(scan: Array) -> Image.Image:
    """The result, with what the proof's zones add to it in blue, and the report's `lost` outlined."""
    result = inkwise.binarize(scan, input_dpi=300)
    plan = parse_plan(result.report.recipe)
    bare = Plan(base=plan.base, zones=tuple(zone for zone in plan.zones if zone.role != "mark"))
    restored = result.image < inkwise.binarize(scan, method=str(bare)).image
    print(f"the proof restored {restored.sum()} pixels, and lists {len(result.report.lost)} boxes as lost")
    picture = Image.fromarray(
        np.where(restored[..., None], np.array(_RESTORED, np.uint8), result.image[..., None])
    )
    for box in (box.grown(5, 5) for box in result.report.lost):
        ImageDraw.Draw(picture).rectangle((box.x, box.y, box.right, box.bottom), outline=ACCENT, width=3)
    return picture


def _row(*cells: tuple[str, Image.Image]) -> Image.Image:
    """Captioned pictures of one height, across the whole width."""
    height = round((_WIDTH - _GAP * (len(cells) + 1)) / sum(cell.width / cell.height for _, cell in cells))
    row, left = Image.new("RGB", (_WIDTH, _CAPTION + height + _GAP // 2), PAPER), _GAP
    draw = ImageDraw.Draw(row)
    for caption, cell in cells:
        width = round(height * cell.width / cell.height)
        row.paste(cell.convert("RGB").resize((width, height), Image.Resampling.LANCZOS), (left, _CAPTION))
        draw.rectangle((left - 1, _CAPTION - 1, left + width, _CAPTION + height), outline=RULE)
        write(draw, (left, _CAPTION / 2), caption, 21)
        left += width + _GAP
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", type=Path, default=Path("docs/images/before-after.jpg"))
    args = parser.parse_args()
    book, receipt = _open_book(), _receipt()
    left, right = inkwise.binarize_pages(book, split="auto", crop="page", dewarp=True, input_dpi=300)
    rows = (
        _row(
            ("An open book on a desk", Image.fromarray(book)),
            ("With --split auto --crop page --dewarp", Image.fromarray(left.image)),
            ("", Image.fromarray(right.image)),
        ),
        _row(
            ("Marks whose loss no OCR score would show", Image.fromarray(receipt)),
            ("The result. Blue is the ink that the proof put back", _proved(receipt)),
        ),
    )
    Image.fromarray(np.vstack([np.asarray(row) for row in rows])).save(
        args.picture, quality=88, subsampling=0
    )


if __name__ == "__main__":
    main()
