"""Tiny scans that can be told apart in a document, and a pool that needs no processes."""

from contextlib import nullcontext

import pikepdf
from PIL import Image, ImageSequence

from inkwise.overrides import adjusted_plan, override
from inkwise_workers.processes.frames import decode_frame, encode_frame

_LEAST_WIDTH = 40
_HEIGHT = 30  # too low to be searched for a gutter, which would be most of the work


def numbered(path, *numbers):
    """One page for each number, which its width gives away."""
    first, *others = pages = [Image.new("L", (_LEAST_WIDTH + number, _HEIGHT), 255) for number in numbers]
    for page in pages:
        page.paste(0, (10, 10, 20, 20))
    path.parent.mkdir(parents=True, exist_ok=True)
    first.save(path, dpi=(300, 300), **({"save_all": True, "append_images": others} if others else {}))


def numbers_in(path):
    if not path.exists():
        return []
    if path.suffix == ".pdf":
        with pikepdf.open(path) as pdf:
            return [round(float(page.MediaBox[2]) * 300 / 72) - _LEAST_WIDTH for page in pdf.pages]
    with Image.open(path) as document:
        return [page.width - _LEAST_WIDTH for page in ImageSequence.Iterator(document)]


def _through_a_pipe(message):
    return decode_frame(encode_frame(message))


class InlinePool(nullcontext):
    size = 1

    def __init__(self, _size=1):
        super().__init__(self)
        self.before_task = lambda task: None

    def run(self, task, pages=1):
        task = _through_a_pipe(task)
        self.before_task(task)
        return _through_a_pipe(task.perform())

    def each(self, work, items):
        yield from map(work, items)


def choose(batch, index, weight=1):
    """An override that needs no OCR, since these scans give the same pixels at any weight."""
    report = batch.result(index).report
    plan = adjusted_plan(report, weight=weight)
    batch.set_override(index, override(batch.scan(index), batch.options(index), report, plan))
