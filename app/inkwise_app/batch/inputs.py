"""Finds the scans among the files that a person names."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from inkwise.decode import signatures
from inkwise.model.errors import OptionError
from inkwise_app.batch.entries import Arrival
from inkwise_app.delivery.names import SCAN_SUFFIXES, scan_stem
from inkwise_app.delivery.order import page_order

_LITTER = re.compile(
    r"[.~].*|.*(~|\.(tmp|part|partial|filepart|crdownload))|(eh)?thumbs\.db|desktop\.ini|icon\r"
    r"|__macosx|@eadir|[#@]recycle|\$recycle\.bin|system volume information|lost\+found",
    re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Input:
    path: Path  # absolute
    relative: PurePosixPath  # to the folder that was named; a file named alone has only its name
    root: Path | None = None  # that folder
    arrival: Arrival = field(default_factory=Arrival)

    @property
    def key(self) -> str:
        return self.arrival.key(str(self.path))

    @property
    def stem(self) -> str:
        return self.arrival.stem or scan_stem(str(self.relative))


@dataclass
class Found:
    inputs: list[Input] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # neither scans nor litter
    folders: list[Path] = field(default_factory=list)  # all that were listed


def find_inputs(sources: Sequence[Path], out: Path | None) -> Found:
    """Lists the scans in the order given, and in page order within a folder. `out` is never searched."""
    found = Found()
    for source in dict.fromkeys(map(_absolute, sources)):
        if not os.path.isdir(source):  # noqa: PTH112 (unlike Path.is_dir, it never raises)
            found.inputs.append(Input(source, PurePosixPath(source.name)))
            continue
        if source == out:
            raise OptionError(f"{source} can't be both source and output: give -o another folder")
        paths = {
            PurePosixPath(path.relative_to(source)): path for path in _walk(source, frozenset({out}), found)
        }
        for relative, path in sorted(paths.items(), key=lambda each: page_order(str(each[0]))):
            if _is_a_scan(path):
                found.inputs.append(Input(path, relative, source))
            else:
                found.skipped.append(str(relative))
    found.inputs = list({each.path: each for each in found.inputs}.values())
    return found


def _absolute(path: Path) -> Path:
    """The absolute path. A link to a file keeps its own name, which its outputs take."""
    if os.path.isdir(path):  # noqa: PTH112
        return path.resolve()
    return Path(os.path.realpath(path.parent), path.name)


def _walk(folder: Path, closed: frozenset[Path | None], found: Found) -> Iterator[Path]:
    """The files under a folder. One that can't be listed is yielded itself, to be refused later."""
    real = Path(os.path.realpath(folder))
    if real in closed:  # the output, or a link back up the tree
        return
    try:
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if not _LITTER.fullmatch(entry.name)]
    except OSError:
        yield folder
        return
    found.folders.append(folder)
    for entry in entries:
        if os.path.isdir(entry):  # noqa: PTH112
            yield from _walk(folder / entry.name, closed | {real}, found)
        else:
            yield folder / entry.name


def _is_a_scan(path: Path) -> bool:
    if path.suffix.lower() in SCAN_SUFFIXES:
        return True
    try:
        if path.is_dir():
            return True
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return signatures.is_known(file.read(16))
    except OSError:
        return False
