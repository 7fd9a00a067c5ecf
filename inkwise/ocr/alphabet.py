"""What a recognizer can write, and which of its outputs stand for each character."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

BLANK = -1  # the output that stands for no character
Step = tuple[int, ...]  # the outputs allowed at one position of a text; empty if it can't be written


class Alphabet:
    """A character is one output, or a run of them as in Tesseract's models for Chinese and Korean.

    `stand_ins` are characters that the model writes in place of a group of letters, such as a ligature.
    `untaught` are characters that it has but seldom gets right, so they are treated as ones it can't write.
    """

    def __init__(
        self, codes: Mapping[str, Sequence[int]], stand_ins: Mapping[str, str] = {}, untaught: str = ""
    ) -> None:
        self._codes = {text: tuple(run) for text, run in codes.items()}
        self._texts = {run: stand_ins.get(text, text) for text, run in reversed(self._codes.items())}
        self._longest_text, self._longest_run = (max(map(len, each)) for each in (self._codes, self._texts))
        self._stand_ins = {text: letters for text, letters in stand_ins.items() if text in codes}
        self.has_long_s = "ſ" in codes and "ſ" not in stand_ins  # an engine that has none writes f or s
        self.encode = lru_cache(maxsize=4096)(self._encode)
        self._steps: dict[str, tuple[Step, ...]] = dict.fromkeys(untaught, ((),))

    def text_of(self, code: int) -> str | None:
        """Return an output's text, or None if the output is only a part of a character."""
        return self._texts.get((code,))

    def code_of(self, character: str) -> int | None:
        """Return a character's output, or None unless it is written with exactly one."""
        run = self._codes.get(character, ())
        return run[0] if len(run) == 1 else None

    def decode(self, codes: Sequence[int]) -> list[tuple[str, int, int]]:
        """Return each character with the indices of its first and last output. Stray outputs are skipped."""
        found: list[tuple[str, int, int]] = []
        start, group = 0, ""
        while start < len(codes):
            end = min(len(codes), start + self._longest_run)
            while not (text := self._texts.get(tuple(codes[start:end]), "")) and end > start + 1:
                end -= 1
            # A model may write a ligature's first or last letter beside its placeholder.
            is_group = len(text) > 1 and text in self._stand_ins.values()
            is_repeat = bool(found) and text[:1] == found[-1][0] and (is_group or text == group[-1:])
            found += [(character, start, end - 1) for character in text[is_repeat:]]
            start, group = end, text if is_group else ""
        return found

    def _encode(self, text: str) -> list[Step]:
        steps: list[Step] = []
        while text:
            lengths = range(min(len(text), self._longest_text), 1, -1)
            length = next((length for length in lengths if text[:length] in self._codes), 1)
            unit, text = text[:length], text[length:]
            if unit not in self._steps:
                self._steps[unit] = self._steps_of(unit)
            steps += self._steps[unit]
        return steps

    def writes(self, text: str) -> bool:
        return all(self.encode(text))

    def _steps_of(self, unit: str) -> tuple[Step, ...]:
        stand_ins = (text for text, letters in self._stand_ins.items() if unit in letters)
        long_s_forms = "ſs" if self.has_long_s else "ſsf"
        forms = long_s_forms if unit == "ſ" else (unit, *stand_ins)
        runs = [self._codes[form] for form in forms if form in self._codes]
        if not runs:
            plain = unicodedata.normalize("NFKC", unit)
            return self._steps_of(plain) if plain != unit and plain in self._codes else ((),)
        return tuple(zip(*(run for run in runs if len(run) == len(runs[0])), strict=True))
