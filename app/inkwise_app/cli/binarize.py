"""`inkwise binarize`: files and folders, once."""

import argparse
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

from inkwise.model.errors import OptionError, one_line
from inkwise_app.batch.destination import Destination
from inkwise_app.cli.batch_flags import add_batch_flags, batch_options, settings_now, stop_on_sigterm

HELP = "Turn scans into the black-and-white versions that OCR reads best."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources", nargs="+", type=Path, metavar="SRC", help="Images, PDFs, or folders of them."
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="A folder, or a .tif, .png or .pdf file."
    )
    batch = add_batch_flags(parser)
    batch.add_argument(
        "--uniform", action="store_true", help="One recipe for a whole document, except where it reads badly."
    )
    batch.add_argument(
        "--server", metavar="URL", help="Have a running service do the work. Its key is INKWISE_API_KEY."
    )
    parser.usage = "%(prog)s SRC [SRC ...] -o OUT [options]"


def run(args: argparse.Namespace) -> int:
    from inkwise_app.batch.once import run_batch
    from inkwise_app.batch.progress import Progress
    from inkwise_workers.processes.capacity import worker_count

    destination = Destination.parse(args.output)
    options = batch_options(args, destination, reads_here=args.server is None or args.uniform)
    if args.uniform and (options.method or options.prefer or options.search != "auto"):
        raise OptionError("--uniform belongs to the default search: drop --method, --prefer and --search")
    stop_on_sigterm()
    progress = Progress()
    settings = settings_now(options, args.uniform)
    with ExitStack() as stack:
        maker = None
        if args.server is not None:
            from inkwise_app.batch.remote.connection import Connection
            from inkwise_app.batch.remote.form import require_honoured
            from inkwise_app.batch.remote.pages import RemotePages

            connection = stack.enter_context(closing(Connection(args.server)))
            require_honoured(options, connection)
            maker = partial(RemotePages, destination=destination, connection=connection)
        lines = run_batch(args.sources, destination, settings, args.jobs or worker_count(), progress, maker)
    for line in lines:
        print(one_line(line))
    return 1 if progress.failures else 0
