"""An operator's overrides and verdicts. Each belongs to a scan's content, and to a side of that scan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from inkwise.model.report import PARTS, Part
from inkwise_app.batch.entries import Choice, Decision, PageEntry, Side
from inkwise_app.batch.settings import Settings, shape_of


class Decisions:
    """Every decision that has not been taken back, whether or not a page of the batch has it now."""

    def __init__(self, settings: Mapping[str, Settings]) -> None:
        self._settings = settings
        self._by_scan: dict[tuple[str, int], dict[tuple[Side, str, str], Decision]] = defaultdict(dict)

    def side_of(self, page: PageEntry) -> Side:
        return self._settings[page.settings].side_of(page.part)

    def held_by(self, page: PageEntry) -> Iterator[Decision]:
        if not (page.is_edited or page.verdict):
            return
        side, is_done = self.side_of(page), page.status == "done"
        scan = page.sha256 if is_done and page.sha256 else page.size_and_date
        about = Decision(name=page.whole_name, source=page.source, scan=scan, page=page.page, side=side)
        if is_done and page.is_edited:
            shape = shape_of(self._settings[page.settings].options, page.prefer)
            choice = Choice(
                plan=page.override,
                searched=page.searched,
                edits=page.edits,
                scan_size=page.scan_size,
                shape=shape,
            )
            yield about.but(choice=choice)
        if page.verdict:
            yield about.but(verdict=page.verdict, recipe=page.recipe, side=page.verdict_side or side)

    def keep(self, decisions: Iterable[Decision]) -> None:
        for each in decisions:
            known, key = self._by_scan[each.scan, each.page], (each.side, each.kind, each.name)
            known.pop(key, None)  # the latest comes last
            known[key] = each

    def retract(self, decisions: Iterable[Decision]) -> None:
        for each in decisions:
            self._by_scan[each.scan, each.page].pop((each.side, each.kind, each.name), None)

    def set_aside(self, pages: Iterable[PageEntry]) -> tuple[Decision, ...]:
        """The decisions that none of these pages has."""
        held = {each.subject for page in pages for each in self.held_by(page)}
        known = (each for some in self._by_scan.values() for each in some.values())
        return tuple(each for each in known if each.subject not in held)

    def choices_for(self, page: PageEntry, earlier: Iterable[PageEntry]) -> dict[Part | None, Choice]:
        """The operator's choices for the scan, by part. `earlier` was last made from it under this name."""
        choices = {}
        for part in (None,) if self._settings[page.settings].options.split == "no" else (*PARTS, None):
            found = self._about(page.as_part(part), earlier)
            if choice := next((each.choice for each in found if each.choice), None):
                choices[part] = choice
        return choices

    def with_verdict(self, page: PageEntry, earlier: Iterable[PageEntry]) -> PageEntry:
        """The page with its verdict. `checked` holds for one plan, and `rescan` for the whole scan."""
        own = next((each for each in earlier if self.side_of(each) == self.side_of(page)), None)
        if own and own.verdict and (own.verdict.status == "rescan" or own.recipe == page.recipe):
            return page.but(verdict=own.verdict, verdict_side=own.verdict_side)
        for each in self._about(page, earlier):
            if each.verdict and (each.verdict.status == "rescan" or each.recipe == page.recipe):
                return page.but(verdict=each.verdict)
        for each in () if own else self._by_scan.get((page.sha256 or "", page.page), {}).values():
            overlaps = "whole" in (each.side, self.side_of(page))
            if overlaps and each.verdict and each.verdict.status == "rescan":
                return page.but(verdict=each.verdict, verdict_side=each.side)
        return page

    def with_verdict_on_failure(self, page: PageEntry, last: PageEntry | None) -> PageEntry:
        """A failed page with its verdict, found by the file's size and date. `last` had its path before."""
        if last and last.size_and_date == page.size_and_date:
            return page.but(verdict=last.verdict) if last.status == "failed" else page
        known = self._by_scan.get((page.size_and_date, page.page), {}).values()
        return page.but(verdict=next((each.verdict for each in reversed(known)), None))

    def _about(self, page: PageEntry, earlier: Iterable[PageEntry]) -> list[Decision]:
        """The decisions on this side of the scan. A new page also takes those made under other names."""
        side, known = self.side_of(page), self._by_scan.get((page.sha256 or "", page.page), {})
        found = [each for each in reversed(known.values()) if each.side == side]
        own = [each for each in found if each.name == page.whole_name]
        return own if any(self.side_of(each) == side for each in earlier) else own + found
