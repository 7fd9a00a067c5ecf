"""Tesseract in this process, kept warm between pages."""

import os
from collections import deque
from typing import Any

from inkwise.model.errors import DependencyError
from inkwise.model.pixels import Array
from inkwise.ocr.tesseract.languages import data_folder
from inkwise.ocr.tesseract.reader import Tesseract
from inkwise.ocr.tesseract.tsv import needs_spacing

# OpenMP reads this as the library loads. Its threads cost Tesseract more than they save.
os.environ.setdefault("OMP_THREAD_LIMIT", "1")

import tesserocr

tesserocr.set_leptonica_log_level(tesserocr.LeptLogLevel.NONE)


class TesseractInProcess(Tesseract):
    def __init__(self, lang: str, dictionary: bool = True) -> None:
        super().__init__(lang, dictionary)
        self._folder = data_folder(lang)
        self._idle: deque[Any] = deque()  # a handle serves one thread at a time

    @property
    def version(self) -> str:
        return str(tesserocr.PyTessBaseAPI.Version())

    def _recognize(self, image: Array, mode: int) -> tuple[str, str]:
        try:
            handle = self._idle.pop()
        except IndexError:
            handle = self._new_handle()
        height, width = image.shape[:2]
        depth = image.size // (height * width)
        handle.SetPageSegMode(mode)
        handle.SetImageBytes(image.tobytes(), width, height, depth, width * depth)
        table: str = handle.GetTSVText(0) if handle.Recognize() else ""
        text: str = handle.GetUTF8Text() if needs_spacing(table) else ""
        # What a legacy model learns on one image must not affect the next.
        handle.ClearAdaptiveClassifier()
        handle.Clear()
        self._idle.append(handle)
        return table, text

    def _new_handle(self) -> Any:
        variables = {"debug_file": os.devnull, **self.variables}
        try:
            handle = tesserocr.PyTessBaseAPI(path=str(self._folder), lang=self.lang, variables=variables)
        except RuntimeError:
            handle = None
        if handle is None or set(self.lang.split("+")) - set(handle.GetLoadedLanguages()):
            raise DependencyError(f"Tesseract can't load {self.lang} from {self._folder}: install it again")
        return handle
