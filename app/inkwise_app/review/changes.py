"""What an operator changes. Each function runs in a page process, stores a result, and gives its report."""

from collections.abc import Sequence
from typing import TypeVar

from inkwise.model.box import Box
from inkwise.model.edits import MOST_CORRECTIONS, MOST_PLACES, Correction, Place
from inkwise.model.errors import InkwiseError, OptionError
from inkwise.model.report import BinarizedPage
from inkwise.ocr.tesseract.languages import require_languages
from inkwise.options import Options
from inkwise.overrides.corrections import text_in
from inkwise.overrides.gutter import corners_after_undo
from inkwise.overrides.places import is_same_box, place_of, transform_of
from inkwise.overrides.plans import unrestored_plan
from inkwise.pipeline import with_reading
from inkwise.reading.erased import erased_boxes, is_cut_by
from inkwise_app.review.choice import Choice, NewWords
from inkwise_app.review.open_page import OpenPage, limited
from inkwise_app.review.reviewed_page import ReviewedPage

_AnyPlace = TypeVar("_AnyPlace", bound=Place)


def accept(page: ReviewedPage, choice: Choice) -> bytes:
    own, other = OpenPage(page), None
    plan, edits = own.planned(choice)
    if choice.lang is not None:
        edits = edits.model_copy(update={"lang": _language(choice.lang)})
    if choice.other_corners:
        if (part := page.other_part()) is None:
            raise OptionError("other_corners: this scan was not split, so give `corners` alone")
        other = OpenPage(part).recropped(choice.other_corners)
    # To accept the search's own image is a choice too, which keeps a blank page in its document.
    takes_back = any(each is not None for each in (choice.erase, choice.pictures, choice.lang, other))
    return _stored(page, own.chosen(plan, edits, may_be_the_searchs=takes_back), other)


def undo(page: ReviewedPage) -> bytes:
    """Undoes the override. A gutter goes back for both parts, or a strip would be in neither."""
    try:
        own = OpenPage(page)
    except (InkwiseError, OSError):  # an override that is damaged
        page.clear_override()
        return _answer(page.result())
    if not own.report.override:
        return _answer(page.result())
    beside = (part := page.other_part()) and OpenPage(part)
    corners = beside and corners_after_undo(own.report, beside.report)
    return _stored(page, own.undone(), beside.recropped(corners) if beside and corners else None)


def restore(page: ReviewedPage, box: Box) -> bytes:
    own = OpenPage(page)
    plan, _ = own.restoring(box)
    restored = limited((*own.edits.restored, own.place(box)), MOST_PLACES, "restored boxes")
    return _stored(page, own.chosen(plan, own.edits.model_copy(update={"restored": restored})))


def undo_restore(page: ReviewedPage, boxes: Sequence[Box]) -> bytes:
    own = OpenPage(page)
    if (kept := _without(own.edits.restored, boxes)) == own.edits.restored:
        return _answer(page.result())
    plan = own.plan
    for place in own.edits.restored:
        plan = plan if place in kept else unrestored_plan(plan, place.box)
    return _stored(page, own.chosen(plan, own.edits.model_copy(update={"restored": kept})))


def dismiss(page: ReviewedPage, box: Box) -> bytes:
    own = OpenPage(page)
    if any(is_same_box(place.box, box) for place in own.edits.dismissed):
        return _answer(page.result())
    own.require_listed(box)
    dismissed = limited((*own.edits.dismissed, own.place(box)), MOST_PLACES, "dismissed boxes")
    return _stored(page, own.edited(dismissed=dismissed))


def undo_dismissal(page: ReviewedPage, boxes: Sequence[Box]) -> bytes:
    own = OpenPage(page)
    return _stored(page, own.edited(dismissed=_without(own.edits.dismissed, boxes)))


def correct(page: ReviewedPage, wanted: Sequence[NewWords]) -> bytes:
    own = OpenPage(page)
    own.report = with_reading(BinarizedPage(own.image, own.report), page.options).report
    assert own.report.reading is not None
    corrections, transform = own.edits.corrections, transform_of(own.report)
    for words in wanted:
        place = place_of(words.box, transform)
        if is_cut_by(place.box, erased_boxes(own.report)):
            raise OptionError(f"the box {list(words.box)} is erased, and can hold no word: undo that first")
        now = text_in(own.report.reading, place.box)
        if words.was is not None and now not in (words.was, words.text):
            raise OptionError(f"the box {list(words.box)} now holds {now!r}, not {words.was!r}: look again")
        was = next((each.was for each in corrections if is_same_box(each.box, place.box)), now)
        corrections = _without(corrections, [place.box])
        if words.text or was:
            corrections += (Correction(outline=place.outline, box=place.box, text=words.text, was=was),)
    return _stored(page, own.edited(corrections=limited(corrections, MOST_CORRECTIONS, "corrections")))


def undo_corrections(page: ReviewedPage, boxes: Sequence[Box]) -> bytes:
    own = OpenPage(page)
    return _stored(page, own.edited(corrections=_without(own.edits.corrections, boxes)))


def _stored(page: ReviewedPage, result: BinarizedPage, other: BinarizedPage | None = None) -> bytes:
    page.set_override(result, other)
    return _answer(result if result.report.is_edited else page.result())


def _answer(result: BinarizedPage) -> bytes:
    return result.report.model_dump_json().encode()


def _language(lang: str) -> str | None:
    if not lang:
        return None
    if (lang := Options.parse(lang=lang).lang) == "auto":
        raise OptionError("lang: name the page's language, or leave it empty for the search's")
    require_languages(lang)
    return lang


def _without(places: Sequence[_AnyPlace], boxes: Sequence[Box]) -> tuple[_AnyPlace, ...]:
    """The places without those in these boxes. No boxes means all."""
    return tuple(place for place in places if boxes and not any(is_same_box(place.box, b) for b in boxes))
