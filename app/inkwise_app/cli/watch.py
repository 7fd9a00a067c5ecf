"""`inkwise watch`: a hot folder."""

import argparse
import math
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from inkwise.model.errors import InputError, OptionError, one_line
from inkwise_app.batch.destination import Destination
from inkwise_app.cli.batch_flags import add_batch_flags, batch_options, settings_now, stop_on_sigterm

if TYPE_CHECKING:
    from inkwise_app.batch.hot_folder import HotFolder

HELP = "Watch a folder, and binarize each scan that arrives in it."
_PAUSE_AFTER_TROUBLE = 10.0


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="IN", help="The folder to watch.")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="The folder for the results.")
    parser.add_argument(
        "--settle",
        type=float,
        default=10,
        metavar="SECONDS",
        help="How long a file must stay unchanged before it is taken. Default: %(default)s.",
    )
    parser.add_argument("--ready", metavar="NAME", help="Assemble a folder only once it holds this file.")
    add_batch_flags(parser)
    parser.usage = "%(prog)s IN -o OUT [options]"


def run(args: argparse.Namespace) -> int:
    from inkwise_app.batch.hot_folder import HotFolder
    from inkwise_app.batch.settling import Settling
    from inkwise_workers.processes.capacity import worker_count
    from inkwise_workers.processes.pool import ProcessPool

    destination = Destination.parse(args.output)
    if destination.file:
        raise OptionError(f"{args.output} names a file: a hot folder's output is a folder")
    if not 0 <= args.settle < math.inf:
        raise OptionError("--settle must be 0 seconds or more")
    if args.ready is not None and (not args.ready or "/" in args.ready):
        raise OptionError("--ready takes a file's name, such as READY")
    options = batch_options(args, destination)
    stop_on_sigterm()
    with suppress(KeyboardInterrupt), ProcessPool(args.jobs or worker_count()) as pool:
        settling = Settling(args.settle)
        folder = HotFolder(
            args.source, destination, lambda: settings_now(options), settling, args.ready, pool
        )
        folder.poll()  # what is wrong from the start ends the command
        print(one_line(f"Watching {args.source}; Ctrl-C stops."), flush=True)
        _keep_polling(folder, interval=min(2.0, max(0.1, args.settle / 4)))
    return 0


def _keep_polling(folder: "HotFolder", interval: float) -> NoReturn:
    while True:
        time.sleep(interval)
        try:
            folder.poll()
        except (OSError, InputError, OptionError) as error:  # a full disk, or a share that has dropped out
            print(one_line(f"inkwise: {error}; trying again shortly"), file=sys.stderr)
            time.sleep(_PAUSE_AFTER_TROUBLE)
