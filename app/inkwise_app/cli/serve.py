"""inkwise serve"""

import argparse

from inkwise_app.cli import worker

HELP = "Run the HTTP API and the web page, with their own Redis and workers."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="The address to listen on. Default: 127.0.0.1; others need API keys.")
    parser.add_argument("--port", type=int, help="The port to listen on. Default: 8000.")
    worker.configure(parser)


def run(args: argparse.Namespace) -> int:
    from inkwise_app.api.server import serve
    from inkwise_app.api.settings import ServerSettings

    serve(
        ServerSettings.load(
            host=args.host, port=args.port, data=args.data, workers=args.workers, redis=args.redis
        )
    )
    return 0
