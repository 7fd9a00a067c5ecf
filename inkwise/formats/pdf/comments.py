"""A source PDF's comments and highlights, carried into the document as annotations."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from pikepdf import Array, Dictionary, Name, Pdf, Stream, String

from inkwise.formats.pdf.appearances import appearance_of
from inkwise.formats.pdf.archival import LONGEST_STRING, conforms
from inkwise.formats.pdf.places import Places, corners_of
from inkwise.formats.pdf.sources import BROKEN

_TEXTS = ("/Contents", "/T", "/Subj", "/M", "/CreationDate", "/State", "/StateModel")
_STYLES = ("/C", "/IC", "/CA", "/BS", "/BE", "/LE", "/Name", "/RT")
_POINTS = ("/QuadPoints", "/L", "/Vertices")
_ONLY_A_NOTE = ("/FileAttachment", "/Sound", "/Stamp", "/Ink")  # of these, just the words are carried
_PRINTED, _UNSCALED = 4, 8 | 16
_NOTE_SIDE = 20  # points


def carry_comments(document: Pdf, places: Places) -> None:
    """Copies the comments. They keep their appearances if PDF/A allows all, and else get plain ones."""
    carried: list[Dictionary] = []
    for place in places.origins:
        if copies := list(_copies(document, places, place)):
            page = places.pages[place].obj
            page.Annots = Array([*page.get("/Annots", ()), *copies])
            carried += copies
    keeps_looks = bool(carried) and _looks_conform(carried)
    for note in carried:
        if "/AP" not in note or not keeps_looks:
            note.AP = Dictionary(N=appearance_of(document, note))


def _copies(document: Pdf, places: Places, place: int) -> Iterator[Dictionary]:
    origin = places.origins[place]
    notes = list(origin.comments)
    if place not in places.passed:  # a stamp or a drawing is in the image, but what it says is not
        notes += [
            note for note in origin.face if note.get("/Subtype") in _ONLY_A_NOTE and note.get("/Contents")
        ]
    copies = []
    for note in notes:
        with suppress(*BROKEN):
            middle = corners_of(note.Rect).mean(axis=0, keepdims=True)
            if place == min(
                places.of(origin.pdf, origin.page_index), key=lambda at: places.distance(at, middle)
            ):
                copies.append((note, document.make_indirect(_copy(document, note, places, place))))
    by_source = {note.objgen: copy for note, copy in copies}
    for note, copy in copies:
        if isinstance(answered := note.get("/IRT"), Dictionary) and answered.objgen in by_source:
            copy.IRT = by_source[answered.objgen]
        yield copy


def _copy(document: Pdf, note: Any, places: Places, place: int) -> Dictionary:
    def moved(numbers: Any) -> list[float]:
        points = np.array([float(number) for number in numbers]).reshape(-1, 2)
        landed: list[float] = places.points(place, points).round(2).ravel().tolist()
        return landed

    is_a_note = note.Subtype in (*_ONLY_A_NOTE, "/Text")
    copy = Dictionary(Type=Name.Annot, Subtype=Name.Text if is_a_note else Name(str(note.Subtype)))
    copy.F = _PRINTED | (_UNSCALED if is_a_note else 0)
    for key in _TEXTS:
        if isinstance(note.get(key), String):
            copy[key] = String(str(note[key])[:LONGEST_STRING])
    for key in _STYLES:
        if key in note:
            copy[key] = _plain(note[key])
    for key in _POINTS:
        if key in note and not is_a_note:
            copy[key] = moved(note[key])
    corners = np.array(moved(corners_of(note.Rect).ravel())).reshape(-1, 2)
    low, high = corners.min(axis=0), corners.max(axis=0)
    if note.Subtype in _ONLY_A_NOTE:
        low, high = np.array([high[0], high[1] - _NOTE_SIDE]), np.array([high[0] + _NOTE_SIDE, high[1]])
    elif isinstance(look := note.get("/AP", {}).get("/N"), Stream):
        copy.AP = Dictionary(N=_turned(document, look, corners))
    shift = places.way_onto_the_page(place, low, high) if is_a_note else 0
    copy.Rect = [*(low + shift).tolist(), *(high + shift).tolist()]
    return copy


def _turned(document: Pdf, look: Stream, corners: Any) -> Stream:
    """The appearance, turned like the page. A viewer does the scaling and the placing."""
    inner = document.copy_foreign(look)
    a, b, c, d, e, f = map(float, look.get("/Matrix", (1, 0, 0, 1, 0, 0)))
    own = corners_of(list(look.BBox)) @ np.array([(a, b), (c, d)]) + (e, f)
    along = corners[1] - corners[0]
    cos, sin = (along / max(1e-9, np.hypot(*along))).round(5).tolist()
    return document.make_stream(
        b"/Look Do",
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[*own.min(axis=0).tolist(), *own.max(axis=0).tolist()],
        Matrix=[cos, sin, -sin, cos, 0, 0],
        Resources=Dictionary(XObject=Dictionary(Look=inner)),
    )


def _plain(value: Any, depth: int = 0) -> Any:
    """A shallow copy of a PDF value, with no reference into the rest of its file."""
    if depth > 2 or isinstance(value, Stream):
        return None
    if isinstance(value, Dictionary):
        return Dictionary({key: _plain(each, depth + 1) for key, each in value.items()})
    if isinstance(value, Array):
        return Array([_plain(each, depth + 1) for each in value])
    return Name(str(value)) if isinstance(value, Name) else str(value) if isinstance(value, String) else value


def _looks_conform(notes: Sequence[Dictionary]) -> bool:
    with Pdf.new() as trial:
        looks = [trial.copy_foreign(note.AP.N) for note in notes if "/AP" in note]
        page = trial.add_blank_page()
        page.Resources = Dictionary(XObject={f"/Look{n}": look for n, look in enumerate(looks)})
        page.Contents = trial.make_stream("".join(f"/Look{n} Do\n" for n in range(len(looks))).encode())
        return not looks or conforms(trial)
