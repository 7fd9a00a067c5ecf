"""Pages with known text, and an independent way to read them back."""

import os
import re
import subprocess
from collections import Counter

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

WORDS = (
    "the parish clerk wrote every birth and marriage into a heavy book that was kept under lock near "
    "his desk where visitors could read about their family farms mills taxes storms and long journeys"
).split()


def text_page(lines=6, size=30, width=900, seed=0):
    rng = np.random.default_rng(seed)
    font = ImageFont.load_default(size)
    image = Image.new("L", (width, round(size * (1.7 * lines + 3))), 232)
    draw, rows = ImageDraw.Draw(image), []
    for index in range(lines):
        row = str(rng.choice(WORDS)).capitalize()
        while font.getlength(row) < width - 8 * size:
            row += " " + str(rng.choice(WORDS))
        draw.text((1.5 * size, size * (1.5 + 1.7 * index)), row, fill=35, font=font)
        rows.append(row)
    scanned = cv2.GaussianBlur(np.asarray(image, np.float32), (0, 0), size / 50)
    return (scanned + rng.normal(0, 2, scanned.shape)).clip(0, 255).astype(np.uint8), "\n".join(rows)


def word_f1(read, truth):
    """Percent, over bags of words."""
    got, wanted = (Counter(re.findall(r"\w+", text.casefold())) for text in (read, truth))
    return 200 * (got & wanted).total() / max(1, got.total() + wanted.total())


def tesseract_text(array, lang="eng"):
    return subprocess.run(
        ["tesseract", "-", "-", "-l", lang],
        input=cv2.imencode(".png", array)[1].tobytes(),
        env={**os.environ, "OMP_THREAD_LIMIT": "1"},
        capture_output=True,
        check=True,
    ).stdout.decode()
