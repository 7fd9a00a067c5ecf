"""A source PDF's links, bookmarks, page labels and way of opening, carried into the document."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from pikepdf import Array, Dictionary, Name, NumberTree, OutlineItem, Pdf, String

from inkwise.formats.pdf.archival import LONGEST_STRING
from inkwise.formats.pdf.places import Places, corners_of, visible_box
from inkwise.formats.pdf.sources import BROKEN

_TURNING_PAGES = ("/NextPage", "/PrevPage", "/FirstPage", "/LastPage")
_POINT_IN_A_VIEW = {"/XYZ": (0, 1), "/FitH": (None, 0), "/FitBH": (None, 0), "/FitR": (0, 3)}
_PRINTED = 4
_DEEPEST_BOOKMARK = 32


def carry_navigation(document: Pdf, places: Places) -> None:
    sources = {id(origin.pdf): _Source(origin.pdf, places) for origin in places.origins.values()}
    for place, origin in places.origins.items():
        page = places.pages[place].obj
        if carried := list(sources[id(origin.pdf)].links(place, origin.links)):
            page.Annots = Array([*page.get("/Annots", ()), *map(document.make_indirect, carried)])
    bookmarks = [item for source in sources.values() for item in source.bookmarks()]
    if bookmarks:
        with document.open_outline(max_depth=_DEEPEST_BOOKMARK) as outline:
            outline.root.extend(bookmarks)
    if any(source.labels for source in sources.values()):
        document.Root.PageLabels = Dictionary(Nums=Array(_label_ranges(places, sources)))
    if len(sources) == 1:
        _carry_preferences(document, next(iter(places.origins.values())).pdf)


def _carry_preferences(document: Pdf, source: Pdf) -> None:
    """Copies the source's language, reading direction and page layout."""
    if isinstance(language := source.Root.get("/Lang"), String):
        document.Root.Lang = String(str(language)[:LONGEST_STRING])
    if isinstance(layout := source.Root.get("/PageLayout"), Name):
        document.Root.PageLayout = Name(str(layout))
    if source.Root.get("/PageMode") == Name.UseOutlines and "/Outlines" in document.Root:
        document.Root.PageMode = Name.UseOutlines
    if isinstance(preferences := source.Root.get("/ViewerPreferences"), Dictionary):
        simple = {key: value for key, value in preferences.items() if isinstance(value, bool | Name)}
        document.Root.ViewerPreferences = Dictionary(
            {key: value if isinstance(value, bool) else Name(str(value)) for key, value in simple.items()}
        )


def _label_ranges(places: Places, sources: Mapping[int, "_Source"]) -> Iterator[Any]:
    expected = None
    for place in range(len(places.pages)):
        origin = places.origins.get(place)
        style, prefix, number = (origin and sources[id(origin.pdf)].label(origin.page_index)) or (
            "/D",
            "",
            place + 1,
        )
        if (style, prefix, number) != expected:
            label = Dictionary(St=number, P=prefix)
            if style:
                label.S = Name(style)
            yield from (place, label)
        expected = style, prefix, number + 1


class _Source:
    def __init__(self, pdf: Pdf, places: Places) -> None:
        self._pdf, self._places = pdf, places
        self._indices = {page.obj.objgen: index for index, page in enumerate(pdf.pages)}
        self.labels: dict[int, Any] = {}
        with suppress(*BROKEN):
            self.labels = dict(sorted(NumberTree(pdf.Root.PageLabels).items()))

    def label(self, index: int) -> tuple[str, str, int] | None:
        starts = list(self.labels)
        with suppress(*BROKEN):
            start = starts[: bisect_right(starts, index)][-1]
            label = self.labels[start]
            prefix = str(label.get("/P", ""))[:LONGEST_STRING]
            return str(label.get("/S", "")), prefix, int(label.get("/St", 1)) + index - start
        return None

    def links(self, place: int, links: Sequence[Any]) -> Iterator[Dictionary]:
        for link in links:
            with suppress(*BROKEN):
                corners, target = corners_of(link.Rect), self._target(link)
                if target is not None and not self._places.distance(place, corners):
                    landed = self._places.points(place, corners).round(2)
                    area = [*landed.min(axis=0).tolist(), *landed.max(axis=0).tolist()]
                    carried = Dictionary(
                        Type=Name.Annot, Subtype=Name.Link, Rect=area, F=_PRINTED, Border=[0, 0, 0]
                    )
                    carried["/Dest" if isinstance(target, Array) else "/A"] = target
                    if place in self._places.passed and len(colour := link.get("/C", (0,))) in (1, 3):
                        carried.C = list(map(float, colour))
                        carried.Border = [
                            0,
                            0,
                            float(link.get("/BS", {}).get("/W", link.get("/Border", (0, 0, 1))[2])),
                        ]
                    yield carried

    def bookmarks(self) -> list[OutlineItem]:
        with suppress(*BROKEN):
            return list(self._bookmarks(self._pdf.open_outline(max_depth=_DEEPEST_BOOKMARK).root))
        return []

    def _bookmarks(self, items: list[OutlineItem]) -> Iterator[OutlineItem]:
        for item in items:
            target, is_heading = None, True  # one that leads nowhere is kept for its name
            with suppress(*BROKEN):
                target = self._target(item.obj)
                is_heading = False
            children = list(self._bookmarks(item.children))
            if target is not None or children or is_heading:
                where: Any = {"destination": target} if isinstance(target, Array) else {"action": target}
                carried = OutlineItem(item.title[:LONGEST_STRING], **where)
                carried.color, carried.flags = item.color, item.flags
                carried.children, carried.is_closed = children, item.is_closed
                yield carried

    def _target(self, item: Any) -> Array | Dictionary | None:
        """A place in the document, or one of the actions that PDF/A allows."""
        action = item.get("/A", {})
        kind = action.get("/S")
        if kind == Name.URI:
            return Dictionary(S=Name.URI, URI=String(bytes(action.URI)[:LONGEST_STRING]))
        if kind == Name.Named and str(action.N) in _TURNING_PAGES:
            return Dictionary(S=Name.Named, N=Name(str(action.N)))
        if kind == Name.GoToR:
            file = action.F.F if isinstance(action.F, Dictionary) else action.F
            view = [int(action.D[0]), Name.Fit] if isinstance(action.D, Array) else str(action.D).lstrip("/")
            return Dictionary(S=Name.GoToR, F=String(bytes(file)), D=view)
        return self._view(action.D if kind == Name.GoTo else item.Dest)

    @cached_property
    def _named_views(self) -> dict[bytes, Any]:
        """The named destinations, by their names' bytes. A lookup as text fails outside ASCII."""
        root: Any = self._pdf.Root
        seen = set()
        views = {
            key[1:].encode(errors="surrogateescape"): view for key, view in root.get("/Dests", {}).items()
        }
        nodes = [root.get("/Names", {}).get("/Dests", Dictionary())]
        while nodes:
            node = nodes.pop()
            if not node.is_indirect or node.objgen not in seen:
                seen.add(node.objgen)
                nodes.extend(node.get("/Kids", ()))
                pairs = list(node.get("/Names", ()))
                views.update(zip(map(_key, pairs[::2]), pairs[1::2], strict=False))
                views.update(
                    (str(name).encode(), view) for name, view in zip(pairs[::2], pairs[1::2], strict=False)
                )
        return views

    def _view(self, view: Any) -> Array | None:
        if isinstance(view, Name | String):
            views = self._named_views
            view = views[_key(view)] if _key(view) in views else views[str(view).encode()]
        page, kind, *numbers = view.D if isinstance(view, Dictionary) else view
        index = page if isinstance(page, int) else self._indices[page.objgen]
        places = self._places
        if not (own := places.of(self._pdf, index)):  # a blank page that was left out gives way to the next
            is_gap = places.of(self._pdf, index - 1) and (own := places.of(self._pdf, index + 1))
            return Array([places.pages[own[0]].obj, Name.Fit]) if is_gap else None
        if own[0] in places.passed:
            return Array(
                [places.pages[own[0]].obj, Name(str(kind)), *(n if n is None else float(n) for n in numbers)]
            )
        across, up = (
            None if at is None else numbers[at] for at in _POINT_IN_A_VIEW.get(str(kind), (None, None))
        )
        if up is None:
            return Array([places.pages[own[0]].obj, Name.Fit])
        point = np.array([(visible_box(self._pdf.pages[index]).llx if across is None else across, up)], float)
        place = min(own, key=lambda place: places.distance(place, point))
        return Array(
            [places.pages[place].obj, Name.XYZ, *places.points(place, point)[0].round(2).tolist(), None]
        )


def _key(name: Any) -> bytes:
    return bytes(name)[1:] if isinstance(name, Name) else bytes(name)
