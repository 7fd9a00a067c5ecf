"""The user's own `tesseract` program, started once for each image."""

import os
import shlex
import shutil
import tempfile
from functools import cached_property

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

    def _tsv(self, image: Array, mode: int) -> str:
        arguments = ["--tessdata-dir", str(data_folder(self.lang)), "--psm", str(mode)]
        picture = Image.fromarray(image)
        picture.format = "PPM"  # pytesseract saves in this format, and PNG takes longer than reading a line
        try:
            # Some versions apply `-c` only after the dictionary is loaded, but a file in time.
            with tempfile.NamedTemporaryFile("w", prefix="inkwise-") as settings:
                variables = {**self.variables, "tessedit_create_tsv": "1"}
                settings.writelines(f"{name} {value}\n" for name, value in variables.items())
                settings.flush()
                config = shlex.join([*arguments, settings.name])
                return str(pytesseract.run_and_get_output(picture, "tsv", self.lang, config))
        except pytesseract.TesseractNotFoundError:
            raise DependencyError("the tesseract program is not on PATH: install tesseract-ocr") from None
        except (pytesseract.TesseractError, OSError) as error:
            cause = " ".join(str(error).split())[:200]
            raise InkwiseError(f"the tesseract program failed: {cause}; check it, or use tesserocr") from None
