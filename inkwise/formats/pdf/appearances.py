"""A plain look for a comment. PDF/A leaves none to the viewer."""

from typing import Any

import numpy as np
from pikepdf import Dictionary, Name, Pdf, Stream

from inkwise.model.pixels import Array

_YELLOW, _RED = (1, 0.85, 0), (0.9, 0, 0)
_LINE_HEIGHTS = {"/Underline": 0.08, "/Squiggly": 0.08, "/StrikeOut": 0.45}  # as shares of the text's
_CIRCLE = np.exp(2j * np.pi * np.arange(48) / 48)


def appearance_of(pdf: Pdf, note: Any) -> Stream:
    kind = str(note.Subtype)
    colour = _rgb(note.get("/C", ())) or (_YELLOW if kind in ("/Text", "/Highlight") else _RED)
    inside = colour if kind in ("/Text", "/Highlight", "/Caret") else _rgb(note.get("/IC", ()))
    width = float(note.get("/BS", {}).get("/W", 1))
    rows = ["/State gs", f"{width:g} w", f"{_text(colour)} RG", f"{_text(inside or colour)} rg"]
    for path in _paths(note, kind, width):
        rows += [f"{_text(point)} {'l' if index else 'm'}" for index, point in enumerate(path)]
        is_open = kind in (*_LINE_HEIGHTS, "/Line", "/PolyLine")
        rows.append("S" if is_open else "f" if kind == "/Highlight" else "b" if inside else "s")
    opacity = float(note.get("/CA", 1))
    state = Dictionary(CA=opacity, ca=opacity, BM=Name.Multiply)  # so that it hides no print
    return pdf.make_stream(
        "\n".join(rows).encode(),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=list(note.Rect),
        Resources=Dictionary(ExtGState=Dictionary(State=state)),
    )


def _paths(note: Any, kind: str, width: float) -> list[Array]:
    low, high = _points(note.Rect) + np.array([[width / 2], [-width / 2]])
    box = np.array([(low[0], high[1]), high, low, (high[0], low[1])])  # in the order of QuadPoints
    marked = _points(note.get("/QuadPoints", ()))
    quads = marked[: len(marked) // 4 * 4].reshape(-1, 4, 2) if len(marked) >= 4 else box[None]
    if kind in _LINE_HEIGHTS:
        return [quad[2:] + _LINE_HEIGHTS[kind] * (quad[:2] - quad[2:]) for quad in quads]
    if kind == "/Circle":
        return [(low + high) / 2 + np.column_stack((_CIRCLE.real, _CIRCLE.imag)) * (high - low) / 2]
    if kind == "/Caret":
        return [np.array([box[2], box[:2].mean(axis=0), box[3]])]
    if len(vertices := _points(note.get("/Vertices", note.get("/L", ())))):
        return [vertices]
    return [quad[[0, 1, 3, 2]] for quad in quads]


def _points(numbers: Any) -> Array:
    return np.array([float(number) for number in numbers]).reshape(-1, 2)


def _rgb(colour: Any) -> tuple[float, ...] | None:
    values = [float(value) for value in colour]
    if len(values) == 4:
        return tuple((1 - ink) * (1 - values[3]) for ink in values[:3])
    return tuple(values * (3 // len(values))) if len(values) in (1, 3) else None


def _text(numbers: Any) -> str:
    return " ".join(f"{number:.3f}" for number in numbers)
