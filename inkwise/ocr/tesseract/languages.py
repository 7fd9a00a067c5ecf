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
from inkwise.ocr.language_tags import AUTO, language_tag

_SUFFIX = ".traineddata"
_NOT_LANGUAGES = ("osd", "equ")
_SCRIPT, _VERTICAL = "script/", "_vert"
_IN_COLUMNS = ("jpn", "chi_sim", "chi_tra", "kor", "Japanese", "HanS", "HanT", "Hangul")
_SCRIPT_PACKAGES = dict(
    pair.split(":")
    for pair in "Fraktur:frak Latin:latn Cyrillic:cyrl Greek:grek Arabic:arab Hebrew:hebr".split()
)


def installed_languages() -> list[str]:
    return sorted(code for code in _models() if code not in _NOT_LANGUAGES)


def choosable_languages() -> list[str]:
    """List the languages that `auto` chooses among, English first. Script and custom models are left out."""
    codes = (code for code in installed_languages() if language_tag(code) and not code.endswith(_VERTICAL))
    return sorted(codes, key=lambda code: code != "eng")


def require_languages(lang: str) -> None:
    installed = installed_languages()
    codes = (choosable_languages() or ["eng"])[:1] if lang == AUTO else lang.split("+")
    missing = [code for code in codes if _find(code) is None]
    if missing:
        packages = " ".join(map(_package, missing))
        raise DependencyError(
            f"no Tesseract model for {', '.join(missing)}: install {packages} (apt), or put the "
            f"{_SUFFIX} file in the folder INKWISE_TESSDATA; installed: {', '.join(installed) or 'none'}"
        )


def data_folder(lang: str) -> Path:
    """One folder with every model of `lang`, since Tesseract takes only one."""
    require_languages(lang)
    wanted = tuple((code, path) for code in lang.split("+") if (path := _find(code)))
    folder = wanted[0][1].parents[wanted[0][0].count("/")]
    is_together = all(path == folder / (code + _SUFFIX) for code, path in wanted)
    return folder if is_together else Path(_gathered(wanted).name)


def model_file(code: str) -> Path:
    return data_folder(code) / (code + _SUFFIX)


def vertical_models(lang: str) -> list[str]:
    """The installed models that read these languages in columns."""
    codes = (code.removesuffix(_VERTICAL) for code in lang.split("+"))
    variants = dict.fromkeys(code + _VERTICAL for code in codes if code.removeprefix(_SCRIPT) in _IN_COLUMNS)
    return [code for code in variants if _find(code)]


def _find(code: str) -> Path | None:
    """Tesseract keeps a script's model in script/, and Debian beside the rest. Either name finds it."""
    models, bare = _models(), code.removeprefix(_SCRIPT)
    names = (code, bare, _SCRIPT + bare) if bare[:1].isupper() else (code,)
    return next((models[name] for name in names if name in models and name not in _NOT_LANGUAGES), None)


def _package(code: str) -> str:
    # Debian names a script's package by its four-letter ISO code, which its name doesn't give.
    if script := _SCRIPT_PACKAGES.get(code.removeprefix(_SCRIPT)):
        return f"tesseract-ocr-script-{script}"
    if code.startswith(_SCRIPT):
        return "a tesseract-ocr-script-* package"
    return "tesseract-ocr-" + code.lower().replace("_", "-")


def _models() -> dict[str, Path]:
    """Map each model's name to its file. The user's own models take precedence over the system's."""
    models: dict[str, Path] = {}
    own = (os.environ.get(name) for name in ("TESSDATA_PREFIX", "INKWISE_TESSDATA"))
    for folder in (*_system_folders(), *(Path(name).absolute() for name in own if name)):
        for path in (*folder.glob(f"*{_SUFFIX}"), *folder.glob(f"script/*{_SUFFIX}")):
            models[path.relative_to(folder).as_posix().removesuffix(_SUFFIX)] = path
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
    for code, path in dict(models).items():
        link = Path(links.name, code + _SUFFIX)
        link.parent.mkdir(exist_ok=True)
        link.symlink_to(path)
    return links
