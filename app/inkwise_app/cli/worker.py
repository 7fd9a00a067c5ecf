"""inkwise worker"""

import argparse

HELP = "work on the pages of an `inkwise serve`, from this host or another"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help="the job store's folder (default inkwise-data)")
    parser.add_argument(
        "--workers", type=int, metavar="N", help="pages at once (default: what the cores and memory allow)"
    )
    parser.add_argument("--redis", metavar="URL", help="an outside Redis (default: the one `serve` starts)")


def run(args: argparse.Namespace) -> int:
    from inkwise_workers.queue.supervisor import run_workers
    from inkwise_workers.settings import WorkerSettings

    run_workers(WorkerSettings.load(data=args.data, workers=args.workers, redis=args.redis))
    return 0
