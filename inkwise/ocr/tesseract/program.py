"""The user's own `tesseract` program, started once for each page or batch of lines."""

import os
import shlex
import shutil
import tempfile
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path

import pytesseract
from PIL import Image

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.tesseract.languages import data_folder
from inkwise.ocr.tesseract.reader import SEGMENTATION_MODES, Tesseract
from inkwise.ocr.tesseract.tsv import reading_from_tsv

os.environ.setdefault("OMP_THREAD_LIMIT", "1")


class TesseractProgram(Tesseract):
    @cached_property
    def version(self) -> str:
        if not shutil.which("tesseract"):
            raise DependencyError("the tesseract program is not on PATH: install tesseract-ocr")
        return str(pytesseract.get_tesseract_version())

    def read_lines(self, strips: Sequence[Array]) -> list[Reading]:
        """Read all the strips in one run, since starting the program takes longer than reading a line."""
        table, text = self._run(strips, SEGMENTATION_MODES["line"])
        rows = groupby(table.split("\n")[1:-1], key=lambda row: int(row.split("\t")[1]))
        tables = {number: "\n".join(own) for number, own in rows}
        texts = dict(enumerate(text.split("\f"), 1))
        return [
            reading_from_tsv(tables.get(number, ""), texts.get(number, ""))
            if strip.min() < strip.max()
            else Reading()
            for number, strip in enumerate(strips, 1)
        ]

    def _recognize(self, image: Array, mode: int) -> tuple[str, str]:
        return self._run([image], mode)

    def _run(self, images: Sequence[Array], mode: int) -> tuple[str, str]:
        arguments = ["--tessdata-dir", str(data_folder(self.lang)), "--psm", str(mode)]
        variables = {**self.variables, "tessedit_create_tsv": "1", "tessedit_create_txt": "1"}
        try:
            with tempfile.TemporaryDirectory(prefix="inkwise-") as folder:
                picture, settings, out = (Path(folder, name) for name in ("pages.tif", "settings", "out"))
                first, *others = map(Image.fromarray, images)
                first.save(picture, save_all=True, append_images=others)
                # Some versions apply `-c` only after the dictionary is loaded, but a file in time.
                settings.write_text("".join(f"{name} {value}\n" for name, value in variables.items()))
                config = shlex.join([*arguments, str(settings)])
                pytesseract.pytesseract.run_tesseract(str(picture), str(out), "", self.lang, config)
                table, text = (out.with_suffix(suffix).read_text("utf-8") for suffix in (".tsv", ".txt"))
                return table, text
        except pytesseract.TesseractNotFoundError:
            raise DependencyError("the tesseract program is not on PATH: install tesseract-ocr") from None
        except (pytesseract.TesseractError, OSError) as error:
            cause = " ".join(str(error).split())[:200]
            raise InkwiseError(f"the tesseract program failed: {cause}; check it, or use tesserocr") from None
