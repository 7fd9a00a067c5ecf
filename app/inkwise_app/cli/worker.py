"""inkwise worker"""

import argparse

HELP = "Work on the pages of an `inkwise serve`, from this host or another."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help="The job store's folder. Default: inkwise-data.")
    parser.add_argument(
        "--workers", type=int, metavar="N", help="Pages at once. Default: what the cores and memory allow."
    )
    parser.add_argument(
        "--redis", metavar="URL", help="An outside Redis. Default: the one that `serve` starts."
    )


def run(args: argparse.Namespace) -> int:
    from inkwise_workers.queue.supervisor import run_workers
    from inkwise_workers.settings import WorkerSettings

    run_workers(WorkerSettings.load(data=args.data, workers=args.workers, redis=args.redis))
    return 0
