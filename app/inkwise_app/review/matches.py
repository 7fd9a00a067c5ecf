"""The other places in a document that the same correction fits. It runs in a page process."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from inkwise.formats.stored import parse_report
from inkwise.model.edits import MAX_WORD_LENGTH
from inkwise.model.errors import InputError
from inkwise.model.reading import Reading
from inkwise_app.review.choice import Match, MatchList
from inkwise_app.review.reviewed_page import ReportFile

MOST_MATCHES = 200


def find(document: Sequence[ReportFile], was: str, text: str) -> bytes:
    matches = list(islice(_matches(document, was, text), MOST_MATCHES + 1))
    found = MatchList(matches=matches[:MOST_MATCHES], more=len(matches) > MOST_MATCHES)
    return found.model_dump_json().encode()


def _matches(document: Sequence[ReportFile], was: str, text: str) -> Iterator[Match]:
    """Finds the word in each page. Untouched punctuation may differ: "teh," also matches "(teh"."""
    (before, wrong, after), (still_before, right, still_after) = _parted(was), _parted(text)
    is_bare = bool(wrong and right) and (before, after) == (still_before, still_after)
    wrong, right = (wrong, right) if is_bare else (was, text)
    for number, part, path in document if wrong != right else ():
        for line in _reading(path, wrong).lines:
            for word in line.words:
                head, core, tail = _parted(word.text) if is_bare else ("", word.text, "")
                new = head + right + tail
                if core == wrong and not word.corrected and max(len(new), len(word.text)) <= MAX_WORD_LENGTH:
                    yield Match(
                        number=number, part=part, box=word.box, was=word.text, text=new, line=line.text
                    )


def _reading(path: Path, word: str) -> Reading:
    """A report's reading. It is empty if the file lacks the word, which spares parsing most."""
    try:
        content = path.read_bytes()
        if word.isalnum() and word.encode() not in content:
            return Reading()
        return parse_report(content).reading or Reading()
    except (InputError, FileNotFoundError):  # it is made again when its page is opened
        return Reading()


def _parted(word: str) -> tuple[str, str, str]:
    """The punctuation before it, the word itself, and the punctuation after it."""
    punctuation = "".join(char for char in word if unicodedata.category(char).startswith("P"))
    start = len(word) - len(word.lstrip(punctuation))
    core = word.strip(punctuation)
    return word[:start], core, word[start + len(core) :]
