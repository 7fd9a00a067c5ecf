"""How often `--lang auto` is right, and `wrong_language`: `python -m benchmarks.language_choice CORPUS`."""

import argparse
import time
from collections import Counter
from pathlib import Path

from benchmarks.corpus import load_corpus
from inkwise.options import Options
from inkwise.prepare.page import prepare
from inkwise.reading.language import likelier_language
from inkwise.search.uniform import choose_language


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--every", type=int, default=1, help="Take every Nth page of each set.")
    parser.add_argument(
        "--flag", action="store_true", help="Also try the flag, with the right and a wrong one."
    )
    args = parser.parse_args()
    counts, seconds = Counter[str](), 0.0
    for sample in load_corpus(args.corpus, args.every):
        page, started = sample.page(), time.process_time()
        chosen = choose_language([page], Options(lang="auto")) or "eng"
        seconds += time.process_time() - started
        counts.update(["pages", *["chosen rightly"] * (chosen == sample.lang)])
        if chosen != sample.lang:
            print(f"{page.name}: {chosen} for {sample.lang}", flush=True)
        wrong = "fra" if sample.lang == "eng" else "eng"
        for case, given in (("right", sample.lang), ("wrong", wrong)) if args.flag else ():
            # As if the page had read so badly that it is looked into.
            prepared = prepare(page, None, Options(lang=given))
            if prepared.rough and likelier_language(prepared.rough, prepared.table):
                counts[f"flagged with the {case} language"] += 1
    print(dict(counts), f"{seconds / counts['pages']:.1f} s of CPU for each choice")


if __name__ == "__main__":
    main()
