"""What `binarize` and `watch` have in common."""

import argparse
import signal

from inkwise.model.errors import OptionError
from inkwise.ocr.word_lists import site_words
from inkwise.options import Options
from inkwise_app.batch.destination import Destination
from inkwise_app.batch.digests import fingerprint
from inkwise_app.batch.settings import Settings
from inkwise_app.cli.option_flags import add_option_flags, options_from, positive_integer
from inkwise_app.delivery.documents import has_documents


def add_batch_flags(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Returns the last group of --help, for the command's own rarer flags."""
    add_option_flags(parser)
    batch = parser.add_argument_group("the run")
    batch.add_argument(
        "-j",
        "--jobs",
        type=positive_integer,
        metavar="N",
        help="Cores to use. Default: all that memory allows.",
    )
    return batch


def batch_options(args: argparse.Namespace, destination: Destination, reads_here: bool = True) -> Options:
    if destination.format and args.format not in (None, destination.format):
        raise OptionError(f"--format {args.format} doesn't fit the name {destination.file}: drop one of them")
    options = options_from(args, reads_here, **({"format": destination.format} if destination.format else {}))
    if options.multipage and options.format == "png":
        raise OptionError("a PNG holds one page: with --multipage, use --format tiff or pdf")
    if args.pdf_image not in (None, "bilevel") and options.format != "pdf":
        raise OptionError("--pdf-image is for a PDF: add --format pdf")
    if args.quality is not None and options.format != "pdf":
        raise OptionError("--quality is for a PDF: add --format pdf")
    if args.pdf_pages == "keep" and options.format != "pdf":
        raise OptionError("--pdf-pages keep is for a PDF: add --format pdf")
    if args.coordinates == "master" and not {"hocr", "alto"} & set(options.text):
        raise OptionError("--coordinates is for hOCR and ALTO: add --text hocr or --text alto")
    if args.blank == "drop" and not (has_documents(options) or options.mets):
        raise OptionError("--blank drop is for documents: add --format pdf, --multipage or --mets")
    if args.separate not in (None, "none") and not has_documents(options):
        raise OptionError("--separate is for documents: add --format pdf or --multipage")
    if args.separate not in (None, "none") and destination.file:
        raise OptionError(f"--separate gives many documents, and {destination.file} is one: give -o a folder")
    if destination.file or not has_documents(options):
        options = options.model_copy(update={"separate": "none"})  # INKWISE_SEPARATE is only for stacks
    if args.meta and not (options.format == "pdf" or options.mets):
        raise OptionError("--meta is for a PDF or a METS file: add --format pdf or --mets")
    return options


def settings_now(options: Options, uniform: bool = False) -> Settings:
    words = site_words()
    return Settings(options=options, uniform=uniform, site_words=fingerprint(sorted(words)) if words else "")


def stop_on_sigterm() -> None:
    """Makes SIGTERM act like Ctrl-C, which kills the page processes and removes their partial files."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
