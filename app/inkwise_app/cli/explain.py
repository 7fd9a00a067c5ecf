"""`inkwise explain`: the proof picture of one page."""

import argparse
import os
from pathlib import Path

from inkwise.model.errors import InkwiseError, InputError, OptionError, one_line
from inkwise.options import Options
from inkwise_app.cli.option_flags import DELIVERY_OPTIONS, add_option_flags, options_from, positive_integer

HELP = "Draw why a page got its recipe: sample lines, before and after, and every trial's score."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="SRC", help="An image or a PDF.")
    parser.add_argument(
        "-o",
        "--output",
        default=".",
        metavar="OUT",
        help="A .png file, or a folder. Default: ./NAME-proof.png.",
    )
    parser.add_argument("--page", type=positive_integer, default=1, metavar="N", help="Of a multi-page file.")
    add_option_flags(parser, without=DELIVERY_OPTIONS)


def run(args: argparse.Namespace) -> int:
    from inkwise_app.batch.destination import Destination
    from inkwise_workers.processes.capacity import worker_count
    from inkwise_workers.processes.pool import ProcessPool
    from inkwise_workers.processes.task import Task

    destination = Destination.parse(args.output)
    if destination.format not in (None, "png"):
        raise OptionError("the proof is a PNG: end the name in .png")
    number = "" if args.page == 1 else f"-{args.page:04d}"
    target = destination.folder / (destination.file or f"{args.source.stem}{number}-proof.png")
    options = options_from(args, format="png", text=())
    with ProcessPool(1) as pool:
        try:
            recipes = pool.run(
                Task(draw, args.source.absolute(), args.page - 1, target, options, worker_count())
            )
        except InkwiseError as error:
            raise type(error)(f"{args.source}: {error}") from None
    for proof, recipe in recipes.items():
        print(one_line(f"{proof}: {recipe}"))
    return 0


def draw(source: Path, index: int, target: Path, options: Options, threads: int) -> dict[Path, str]:
    """Runs in a page process. Each part of a split scan gets a proof of its own."""
    from inkwise.decode.reader import read_page
    from inkwise.formats.atomic import write_atomic
    from inkwise.formats.proof.sheet import draw_proof
    from inkwise.pipeline import binarize_parts

    page = read_page(source, index)
    recipes = {}
    for result in binarize_parts(page, options, threads):
        proof = target.with_stem(f"{target.stem}-{result.report.part}") if result.report.part else target
        if os.path.realpath(proof) == os.path.realpath(source):
            raise InputError("the proof would overwrite the scan; give -o another name")
        proof.parent.mkdir(parents=True, exist_ok=True)
        write_atomic(proof, draw_proof(page, result))
        recipes[proof] = result.report.recipe
    return recipes
