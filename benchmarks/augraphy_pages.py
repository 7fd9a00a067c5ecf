"""Draws a corpus of pages damaged by Augraphy: damage that Inkwise was not built against.

Augraphy brings its own OpenCV, so run this file alone: `uv run --no-project --with augraphy FILE OUT`.
"""

import json
import random
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

_WORDS = "the clerk of this court has read each letter and will send an answer before next Monday".split()
_EFFECTS = """BadPhotoCopy BleedThrough BrightnessTexturize ColorPaper DirtyDrum DirtyRollers InkBleed
Letterpress LightingGradient LowInkRandomLines NoiseTexturize ShadowCast Stains WaterMark""".split()
_PAGES = 2


def _clean_page() -> tuple[Image.Image, str]:
    page, font = Image.new("RGB", (1100, 700), "white"), ImageFont.load_default(32)
    rows = [" ".join(random.choices(_WORDS, k=9)) for _ in range(10)]
    for index, row in enumerate(rows):
        ImageDraw.Draw(page).text((60, 70 + 56 * index), row, (20, 20, 20), font)
    return page, "\n".join(rows)


def main() -> None:
    augraphy = import_module("augraphy")
    for effect in _EFFECTS:
        folder = Path(sys.argv[1], effect)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "SOURCE.json").write_text(json.dumps({"tesseract_lang": "eng"}))
        for seed in range(_PAGES):
            random.seed(seed)
            np.random.seed(seed)
            page, text = _clean_page()
            Image.fromarray(getattr(augraphy, effect)(p=1)(np.array(page))).save(folder / f"{seed}.png")
            (folder / f"{seed}.gt.txt").write_text(text)


if __name__ == "__main__":
    main()
