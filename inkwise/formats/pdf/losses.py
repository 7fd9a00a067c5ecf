"""What the source PDFs had and the document lacks, in words for the summary."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import groupby
from typing import Any

from pikepdf import Name

from inkwise.formats.pdf.archival import description_of
from inkwise.formats.pdf.sources import BROKEN, Origin


def losses(
    origins: Mapping[int, Origin], shown: Mapping[int, Origin], passed: Collection[int], is_archival: bool
) -> list[str]:
    """`shown` are the origins without their annotations on erased boxes."""
    sources = {id(origin.pdf): origin.pdf for origin in origins.values()}.values()
    lost = [name for pdf in sources for name in _of_the_file(pdf)]
    lost += [name for place, origin in origins.items() for name in _of_the_page(origin, place in passed)]
    if any(len(shown[place].annotations) < len(origin.annotations) for place, origin in origins.items()):
        lost.append("links and comments on erased boxes")
    if len(sources) > 1 and any(
        description_of(pdf).keys() - {"dc:title"} or "/Lang" in pdf.Root for pdf in sources
    ):
        lost.append("the authors, rights and languages of the joined files")
    lines = [f"left out of the source: {', '.join(dict.fromkeys(lost))}"] if lost else []
    facts = {place: origin.report.pdf for place, origin in origins.items() if origin.report.pdf}
    hiding = [place for place, each in facts.items() if each.has_hidden_text]
    redrawn = [place for place, each in facts.items() if each.is_typeset and place not in passed]
    if kept := [place for place in hiding if place in passed]:
        lines.append(f"hidden text is still in {_pages(kept)}, as --pdf-pages keep leaves it")
    if cleaned := [place for place in redrawn if place in hiding]:
        lines.append(f"redrawn without hidden text: {_pages(cleaned)}")
    if others := [place for place in redrawn if place not in hiding]:
        lines.append(f"typeset, and now an image: {_pages(others)}")
    if fonts := dict.fromkeys(font for each in facts.values() for font in each.missing_fonts):
        lines.append(f"text in {', '.join(fonts)} shows only where that font is installed, and was not read")
    return (
        lines if is_archival else [*lines, "not PDF/A, as --pdf-pages keep passed pages that don't conform"]
    )


def _of_the_file(pdf: Any) -> Iterator[str]:
    with suppress(*BROKEN):
        names, opening = pdf.Root.get("/Names", {}), pdf.Root.get("/OpenAction")
        if pdf.is_encrypted:
            yield "encryption"
        if "/StructTreeRoot" in pdf.Root:
            yield "tags"
        if len(pdf.attachments):
            yield "attachments"
        if "/JavaScript" in names or "/AA" in pdf.Root or (opening and opening.get("/S") == Name.JavaScript):
            yield "scripts"


def _of_the_page(origin: Origin, has_passed: bool) -> Iterator[str]:
    for note in (*origin.face, *origin.comments):
        with suppress(*BROKEN):
            field = note if "/FT" in note else note.get("/Parent", note)
            if note.Subtype in ("/FileAttachment", "/Sound"):
                yield "attachments"
            elif field.get("/FT") == Name.Sig and "/V" in field:
                yield "digital signatures"
            elif note.Subtype == Name.Widget and not has_passed:
                yield "form fields (their entries are in the image)"
    if not has_passed and any(note.get("/Subtype") not in ("/Widget", "/Popup") for note in origin.face):
        yield "stamps, drawings and typed notes as annotations (they are in the image)"
    if not has_passed and "/OCProperties" in origin.pdf.Root:
        yield "layers (those switched on are in the image)"


def _pages(places: list[int]) -> str:
    runs = (
        [place + 1 for _, place in run] for _, run in groupby(enumerate(places), lambda at: at[1] - at[0])
    )
    numbers = ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"page{'s' if places[1:] else ''} {numbers}"
