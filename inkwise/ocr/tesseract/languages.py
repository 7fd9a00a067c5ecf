"""Where Tesseract's language models are."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from inkwise.model.errors import DependencyError

_SUFFIX = ".traineddata"
_NOT_LANGUAGES = ("osd", "equ")


def installed_languages() -> list[str]:
    return sorted(code for code in _models() if code not in _NOT_LANGUAGES)


def require_languages(lang: str) -> None:
    installed = installed_languages()
    missing = [code for code in lang.split("+") if code not in installed]
    if missing:
        packages = " ".join(map(_package, missing))
        raise DependencyError(
            f"no Tesseract model for {', '.join(missing)}: install {packages} (apt), or put the "
            f"{_SUFFIX} file in the folder INKWISE_TESSDATA; installed: {', '.join(installed) or 'none'}"
        )


def data_folder(lang: str) -> Path:
    """One folder with every model of `lang`, since Tesseract takes only one."""
    require_languages(lang)
    models = _models()
    wanted = tuple((code, models[code]) for code in lang.split("+"))
    folders = {folder for _, folder in wanted}
    return folders.pop() if len(folders) == 1 else Path(_gathered(wanted).name)


def _package(code: str) -> str:
    # Debian names a script's package by its four-letter ISO code, which its name doesn't give.
    is_script = code.startswith("script/")
    return (
        "a tesseract-ocr-script-* package" if is_script else "tesseract-ocr-" + code.lower().replace("_", "-")
    )


def _models() -> dict[str, Path]:
    """Each model's folder. A centre's own models hide the system's."""
    models: dict[str, Path] = {}
    own = (os.environ.get(name) for name in ("TESSDATA_PREFIX", "INKWISE_TESSDATA"))
    for folder in (*_system_folders(), *(Path(name).absolute() for name in own if name)):
        for path in (*folder.glob(f"*{_SUFFIX}"), *folder.glob(f"script/*{_SUFFIX}")):
            models[path.relative_to(folder).as_posix().removesuffix(_SUFFIX)] = folder
    return models


@cache
def _system_folders() -> tuple[Path, ...]:
    roots = ("/usr/share", "/usr/local/share", "/opt/homebrew/share", f"{sys.prefix}/share")
    patterns = ("tessdata", "tesseract/tessdata", "tesseract-ocr/*/tessdata")
    usual = [folder for root in roots for pattern in patterns for folder in sorted(Path(root).glob(pattern))]
    return tuple(usual) or _folder_of_the_program()


def _folder_of_the_program() -> tuple[Path, ...]:
    if not shutil.which("tesseract"):
        return ()
    listing = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, check=False)
    return tuple(Path(name) for name in re.findall(r'"(.+)"', listing.stdout))


@cache
def _gathered(models: tuple[tuple[str, Path], ...]) -> "tempfile.TemporaryDirectory[str]":
    links = tempfile.TemporaryDirectory(prefix="inkwise-tessdata-")
    for code, folder in dict(models).items():
        link = Path(links.name, code + _SUFFIX)
        link.parent.mkdir(exist_ok=True)
        link.symlink_to(folder / (code + _SUFFIX))
    return links
