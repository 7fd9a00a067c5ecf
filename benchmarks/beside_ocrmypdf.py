"""The CPU time and the text of a searchable PDF, by Inkwise and by OCRmyPDF with its defaults.

Each is one command over the same PDF of scans, so both pay for their start and for writing PDF/A.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import groupby
from pathlib import Path
from statistics import mean

import img2pdf

from benchmarks.corpus import add_corpus_arguments, chosen_samples
from benchmarks.stock_tesseract import cpu_seconds
from benchmarks.word_accuracy import word_f1


def commands(scans: Path, lang: str) -> dict[str, tuple[list[str], Path]]:
    """Each with the PDF that it writes."""
    theirs = scans.with_name("ocrmypdf.pdf")
    found = {
        "OCRmyPDF": ([sys.executable, "-m", "ocrmypdf", "-j1", "-l", lang, str(scans), str(theirs)], theirs)
    }
    for effort in ("fast", "standard"):
        out = scans.with_name(effort)
        options = ["-o", str(out), "--lang", lang, "--format", "pdf", "--effort", effort, "-j1"]
        found[effort] = (
            [sys.executable, "-m", "inkwise_app.cli", "binarize", str(scans), *options],
            out / scans.name,
        )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_corpus_arguments(parser)
    seconds: dict[str, float] = defaultdict(float)
    scores: dict[str, list[float]] = defaultdict(list)
    samples = sorted(chosen_samples(parser.parse_args()), key=lambda sample: sample.lang)
    for lang, group in groupby(samples, key=lambda sample: sample.lang):
        with tempfile.TemporaryDirectory() as folder:
            own, scans = list(group), Path(folder, "scans.pdf")
            layout = img2pdf.get_fixed_dpi_layout_fun((300, 300))
            scans.write_bytes(
                img2pdf.convert(
                    [one.path for one in own], layout_fun=layout, rotation=img2pdf.Rotation.ifvalid
                )
            )
            for name, (command, pdf) in commands(scans, lang).items():
                started = cpu_seconds()
                subprocess.run(
                    command, env=os.environ | {"OMP_THREAD_LIMIT": "1"}, capture_output=True, check=True
                )
                seconds[name] += cpu_seconds() - started
                pages = subprocess.check_output(["pdftotext", "-raw", pdf, "-"], text=True).split("\f")
                scores[name] += (word_f1(text, one.truth) for text, one in zip(pages, own, strict=False))
    print(f"| {len(samples)} pages | CPU seconds a page | Word F1 |\n|---|--:|--:|")
    for name, spent in seconds.items():
        print(f"| {name} | {spent / len(samples):.1f} | {mean(scores[name]):.1f} |")


if __name__ == "__main__":
    main()
