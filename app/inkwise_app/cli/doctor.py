"""`inkwise doctor`: is everything installed, and if not, what mends it."""

import argparse
import os

from inkwise.model.errors import DependencyError

HELP = "Check each dependency, and name the fix for any that is missing."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lang", help="The languages to check, such as eng+deu. Default: eng.")


def run(args: argparse.Namespace) -> int:
    from inkwise_app.checkup import examine

    failures = []
    for finding in examine(args.lang or os.environ.get("INKWISE_LANG") or "eng"):
        print(f"{finding.standing:<9}{finding.subject}: {finding.detail}", flush=True)
        if finding.standing == "FAILED":
            failures.append(finding.subject)
    if failures:
        raise DependencyError(f"not ready: {', '.join(failures)}; each line marked FAILED names its fix")
    print("Inkwise is ready.")
    return 0
