"""Finds the scans among the files that a person names."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from natsort import natsort_keygen, ns

from inkwise.decode import signatures
from inkwise.model.errors import OptionError

# Some can't be read. They are here so that they are refused aloud, and not passed over.
SCAN_SUFFIXES = frozenset(
    re.findall(
        r"\S+",
        ".tif .tiff .btf .ptif .jpg .jpeg .jpe .jfif .png .jp2 .j2k .jpf .jpx .webp .avif .bmp .gif "
        ".pbm .pgm .ppm .pnm .pcx .dcx .pdf .heic .heif .jxl .djvu",
    )
)
_LITTER = re.compile(
    r"[.~].*|.*(~|\.(tmp|part|partial|filepart|crdownload))|(eh)?thumbs\.db|desktop\.ini|icon\r"
    r"|__macosx|@eadir|[#@]recycle|\$recycle\.bin|system volume information|lost\+found",
    re.IGNORECASE | re.DOTALL,
)
_natural = natsort_keygen(alg=ns.IGNORECASE)


@dataclass(frozen=True)
class Input:
    path: Path  # absolute
    relative: PurePosixPath  # to the folder that was named; a file named alone has only its name
    root: Path | None = None  # that folder

    @property
    def stem(self) -> str:
        """scan.001 keeps its whole name, or it would collide with scan.002."""
        is_known = self.relative.suffix.lower() in SCAN_SUFFIXES
        return str(self.relative.with_name(self.relative.stem) if is_known else self.relative)


@dataclass
class Found:
    inputs: list[Input] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # neither scans nor litter


def natural_order(name: str) -> list[tuple[object, str]]:
    """2 before 10, folder by folder."""
    return [(_natural(part), part) for part in name.split("/")]


def find_inputs(sources: Sequence[Path], out: Path | None) -> Found:
    """In the order given, and in natural order within a folder. The folder `out` is never searched."""
    found = Found()
    for source in dict.fromkeys(map(_absolute, sources)):
        if not os.path.isdir(source):  # noqa: PTH112 (unlike Path.is_dir, it never raises)
            found.inputs.append(Input(source, PurePosixPath(source.name)))
            continue
        if source == out:
            raise OptionError(f"{source} can't be both source and output: give -o another folder")
        for path in _walk(source, frozenset({out})):
            relative = PurePosixPath(path.relative_to(source))
            if _is_a_scan(path):
                found.inputs.append(Input(path, relative, source))
            else:
                found.skipped.append(str(relative))
    found.inputs = list({each.path: each for each in found.inputs}.values())
    return found


def _absolute(path: Path) -> Path:
    """A link to a file keeps its own name, which its outputs take."""
    if os.path.isdir(path):  # noqa: PTH112
        return path.resolve()
    return Path(os.path.realpath(path.parent), path.name)


def _walk(folder: Path, closed: frozenset[Path | None]) -> Iterator[Path]:
    """A folder that can't be listed is yielded itself, to be refused with its cause."""
    real = Path(os.path.realpath(folder))
    if real in closed:  # the output, or a link back up the tree
        return
    try:
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if not _LITTER.fullmatch(entry.name)]
    except OSError:
        yield folder
        return
    for entry in sorted(entries, key=lambda entry: natural_order(Path(entry.name).stem)):
        if os.path.isdir(entry):  # noqa: PTH112
            yield from _walk(folder / entry.name, closed | {real})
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
            return file.read(16).startswith(signatures.ALL)
    except OSError:
        return False
