"""One page's use of the engines: it opens them when first needed, shares out the work, and counts it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import TypeVar

from inkwise.model.pixels import Array
from inkwise.model.reading import Reading
from inkwise.ocr.engine import Engine, Recognizer, Request
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.line_reading import LineReading
from inkwise.ocr.registry import engines_for, open_recognizer
from inkwise.ocr.tesseract.engine import open_reader
from inkwise.ocr.tesseract.languages import vertical_models
from inkwise.options import Options

_In = TypeVar("_In")
_Out = TypeVar("_Out")
_MOST_THREADS = 8  # each holds a page's working images
_SHARE = 48  # strips to a task, whatever the number of threads, so that the batches are always the same


class OcrSession:
    """Runs the engines for one page. The results do not depend on the number of threads."""

    def __init__(self, options: Options, threads: int = 1) -> None:
        self.options, self.threads = options, min(threads, _MOST_THREADS)
        self.engines = engines_for(options.lang, options.ocr)
        self.versions: dict[str, str] = {}  # of the engines that have read something
        self.work: Counter[str] = Counter()  # strips by engine, and whole pages

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.options.lang, self.options.words, self.options.edit_distance)

    def in_language(self, lang: str) -> "OcrSession":
        """Return a session for another language, whose work is counted with this one's."""
        other = OcrSession(self.options.model_copy(update={"lang": lang}), self.threads)
        other.work = self.work
        return other

    def each(self, work: Callable[[_In], _Out], items: Iterable[_In]) -> list[_Out]:
        if self.threads <= 1:
            return [work(item) for item in items]
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, items))

    def recognizer(self, engine: Engine, in_columns: bool = False) -> Recognizer:
        return open_recognizer(engine, Request(self.options.lang, in_columns, self.options.reader))

    def read(self, engine: Engine, strips: Sequence[Array], in_columns: bool = False) -> list[LineReading]:
        if not strips:
            return []
        recognizer = self.recognizer(engine, in_columns)
        self.versions[engine.name] = recognizer.version
        self.work[engine.name] += len(strips)
        order = sorted(range(len(strips)), key=lambda index: strips[index].shape[1])
        shares = [[strips[index] for index in order[at : at + _SHARE]] for at in range(0, len(order), _SHARE)]
        readings = (reading for share in self.each(recognizer.read, shares) for reading in share)
        read = dict(zip(order, readings, strict=True))
        return [read[index] for index in range(len(strips))]

    def read_page(self, upright: Array, in_columns: bool = False) -> Reading:
        """Read a whole page with Tesseract's own layout analysis and dictionary, as a user's run would."""
        lang = self.options.lang
        models = (*(vertical_models(lang) if in_columns else ()), *lang.split("+"))
        reader = open_reader(self.options.reader, "+".join(dict.fromkeys(models)), True)
        self.versions[reader.name] = reader.version
        self.work["pages"] += 1
        # Tesseract finds short words on blank paper.
        return reader.read(upright) if upright.min() < upright.max() else Reading()
