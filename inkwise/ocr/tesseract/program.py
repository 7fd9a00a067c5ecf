"""The user's own `tesseract` program, started once for each image."""

import os
import shlex
import shutil
import tempfile
from functools import cached_property
from pathlib import Path

import pytesseract
from PIL import Image

from inkwise.model.errors import DependencyError, InkwiseError
from inkwise.model.pixels import Array
from inkwise.ocr.tesseract.engine import Tesseract
from inkwise.ocr.tesseract.languages import data_folder

os.environ.setdefault("OMP_THREAD_LIMIT", "1")


class TesseractProgram(Tesseract):
    @cached_property
    def version(self) -> str:
        if not shutil.which("tesseract"):
            raise DependencyError("the tesseract program is not on PATH: install tesseract-ocr")
        return str(pytesseract.get_tesseract_version())

    def _recognize(self, image: Array, mode: int) -> tuple[str, str]:
        arguments = ["--tessdata-dir", str(data_folder(self.lang)), "--psm", str(mode)]
        variables = {**self.variables, "tessedit_create_tsv": "1", "tessedit_create_txt": "1"}
        try:
            with tempfile.TemporaryDirectory(prefix="inkwise-") as folder:
                picture, settings, out = (Path(folder, name) for name in ("page.ppm", "settings", "out"))
                Image.fromarray(image).save(picture)  # PNG would take longer than reading a line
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
