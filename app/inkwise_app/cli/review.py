"""`inkwise review`: a finished batch in the web page."""

import argparse
import os
import socket
from contextlib import suppress
from pathlib import Path

from inkwise.model.errors import InkwiseError, OptionError

HELP = "Open a finished batch in the web page, to check and override its pages."
_HOST = "127.0.0.1"  # there are no keys, so no other address is offered


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT", help="The batch's output folder.")
    parser.add_argument(
        "--port", type=int, default=8001, help="The port to listen on; 0 takes any. Default: 8001."
    )


def run(args: argparse.Namespace) -> int:
    import uvicorn

    from inkwise_app.review.batch_review import create_batch_app

    server = uvicorn.Server(uvicorn.Config(create_batch_app(args.out), log_level="warning"))
    with _listener(args.port) as listener, suppress(KeyboardInterrupt):
        print(f"Review is at http://{_HOST}:{listener.getsockname()[1]} (Ctrl-C stops it)", flush=True)
        server.run([listener])
    return 0


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server((_HOST, port))
    except OverflowError:
        raise OptionError(f"--port {port}: give a number from 0 to 65535") from None
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InkwiseError(f"can't listen on port {port}: {cause}; choose another with --port") from None
