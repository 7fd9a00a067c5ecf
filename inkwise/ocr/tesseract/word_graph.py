"""The word list that a Tesseract model carries. It serves where no spelling dictionary is installed."""

import struct
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np

from inkwise.ocr.tesseract.traineddata import characters_of, word_graph_of

_LAST_EDGE, _WORD_END, _FLAG_BITS = 1, 4, 3


class WordGraph:
    """A directed acyclic word graph. An edge holds a character's id, three flags and the next node."""

    def __init__(self, path: Path) -> None:
        self._characters = characters = characters_of(path)
        self._edges = np.asarray(word_graph_of(path))
        self._ids = {character: index for index, character in enumerate(characters)}
        self._longest = max(map(len, characters[3:]), default=1)
        self._id_bits = len(characters).bit_length()
        self._node = lru_cache(maxsize=4096)(self._edges_from)

    def __contains__(self, word: str) -> bool:
        return self._spells(word, 0)

    def corrections(self, word: str) -> Iterator[tuple[int, str]]:
        """Yield each index and letter that, substituted there, give a word of the list."""
        node = 0
        for index, letter in enumerate(word):
            edges, rest = self._node(node), word[index + 1 :]
            for other, edge in edges.items():
                if self._completes(edge, rest):
                    yield index, self._characters[other]
            if not (node := edges.get(self._ids.get(letter, -1), 0) >> _FLAG_BITS):
                return

    def walk(self, pick: Callable[[int], int]) -> str:
        """Return a random word of the list. `pick(n)` chooses one of n edges."""
        word, node = "", 0
        while True:
            character, edge = list(self._node(node).items())[pick(len(self._node(node)))]
            word, node = word + self._characters[character], edge >> _FLAG_BITS
            if not node or (edge & _WORD_END and pick(3)):
                return word

    def _spells(self, rest: str, node: int) -> bool:
        for length in range(1, min(self._longest, len(rest)) + 1):
            edge = self._node(node).get(self._ids.get(rest[:length], -1))
            if edge and self._completes(edge, rest[length:]):
                return True
        return False

    def _completes(self, edge: int, rest: str) -> bool:
        """Whether a word ends after this edge and then `rest`."""
        following = edge >> _FLAG_BITS
        return bool(following and self._spells(rest, following)) if rest else bool(edge & _WORD_END)

    def _edges_from(self, node: int) -> dict[int, int]:
        """Map each character id that leaves a node to its edge's flags and next node."""
        edges = {}
        for edge in map(int, self._edges[node : node + len(self._ids)]):
            edges[edge & (1 << self._id_bits) - 1] = rest = edge >> self._id_bits
            if rest & _LAST_EDGE:
                break
        return edges


@lru_cache(maxsize=8)
def word_graph(path: Path) -> WordGraph | None:
    """Return a model's word list, or None if it has none."""
    try:
        return WordGraph(path)
    except (struct.error, ValueError, IndexError):
        return None
