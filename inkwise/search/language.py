"""Which of the installed languages a document is in, by reading a few of its lines.

Loading a model costs more than reading with it. So one model for each script finds the script, the
dictionaries pick a few languages from what it read, and only those read the longer sample.
"""

import logging
from collections.abc import Iterable, Sequence

from inkwise.model.page import Page
from inkwise.model.pixels import Array
from inkwise.model.report import Report
from inkwise.ocr.language_tags import AUTO, script_of
from inkwise.ocr.lexicon import Lexicon
from inkwise.ocr.tesseract.languages import choosable_languages, require_languages, vertical_models
from inkwise.options import Options
from inkwise.prepare.resolution import legible_scale
from inkwise.search.context import Context, Setup
from inkwise.search.language_sample import ROMAN, TUNING, LanguageSample, sample_lines, share_known
from inkwise.search.view import PageView

_log = logging.getLogger(__name__)


def with_language(pages: Iterable[Page], options: Options, setup: Setup | None = None) -> Options:
    """With `auto` settled. Where nothing can be read, any language serves."""
    if options.lang != AUTO:
        return options
    return options.in_language(choose_language(pages, options, setup) or choosable_languages()[0])


def choose_language(pages: Iterable[Page], options: Options, setup: Setup | None = None) -> str | None:
    """For the document that these pages are a sample of. None if no model reads any of them."""
    require_languages(options.lang)
    setup, installed = setup or Setup(), choosable_languages()
    if not installed[1:]:
        return installed[0]
    crops: list[list[tuple[Array, bool]]] = []
    readers = []
    for page in pages:
        if found := _readable_lines(page, installed, options, setup):
            crops.append(found[0].crops)
            readers.append(found[1])
    if not readers:
        return None
    reader = max(readers, key=readers.count)
    alike = [lines for lines, own in zip(crops, readers, strict=True) if own == reader]
    sample = LanguageSample(
        [crop for lines in alike for crop in lines[: max(2, len(lines) // len(alike))]], options, setup
    )
    merits = sample.merits(_finalists(sample, reader, installed))
    _log.debug("the languages' merits are %s", merits)
    return max(merits, key=merits.__getitem__).removesuffix("_vert")


def with_likely_language(report: Report, context: Context) -> Report:
    """Only a page that reads poorly is looked into."""
    fit = report.score if report.dictionary_ratio is None else report.dictionary_ratio
    if fit is None or fit >= TUNING.suspect_ratio or not (likely := likelier_language(context)):
        return report
    return report.model_copy(update={"likely_lang": likely, "flags": (*report.flags, "wrong_language")})


def likelier_language(context: Context) -> str | None:
    """An installed language that plainly reads the page better than the given one."""
    given, installed = context.options.lang, choosable_languages()
    if not set(installed) - {given}:
        return None
    view = PageView(context.canvas, context.layout)
    sample = LanguageSample(sample_lines(view, context.scale, 0), context.options, context.setup)
    reader, own = given, sample.legibility(given)
    if own < TUNING.may_be_wrong_script:
        reader = max([given, *_one_for_each_script(installed, but=given)], key=sample.legibility)
        if sample.legibility(reader) < TUNING.readable:
            return None
    rivals = _finalists(sample, reader, installed, given if reader == given else None)
    merits = sample.merits(dict.fromkeys([given, *rivals]))
    _log.debug("the languages' merits are %s", merits)
    best = max(merits, key=merits.__getitem__)
    is_plain = merits[best] >= max(TUNING.plainly_good, TUNING.plainly_better * merits[given])
    return best if is_plain and best not in given.split("+") else None


def _readable_lines(
    page: Page, installed: list[str], options: Options, setup: Setup
) -> tuple[LanguageSample, str] | None:
    """Its sample lines the right way up, and the model for their script."""
    level = PageView.of(page.pixels)
    view, readers = level, _one_for_each_script(installed)
    found: list[tuple[float, LanguageSample, str]] = []
    for turn in (0, 180, 270, 90):
        if turn == 270:
            if found:
                break
            view = level.turned(270)
            readers += vertical_models("+".join(installed))
        scale = legible_scale(page, view.layout.survey, options)
        sample = LanguageSample(sample_lines(view, scale, 180 * (turn in (90, 180))), options, setup)
        is_settled = sample.legibility(readers[0]) >= TUNING.right_script
        reader = readers[0] if is_settled else max(readers, key=sample.legibility)
        if (legibility := sample.legibility(reader)) >= TUNING.right_script:
            return sample, reader
        # Upside down, one script can pass for a poor page of another, so the other way up is tried too.
        found += [(legibility, sample, reader)] if legibility >= TUNING.readable else []
    return max(found, key=lambda one: one[0])[1:] if found else None


def _one_for_each_script(installed: Sequence[str], but: str = "") -> list[str]:
    first: dict[str, str] = {}
    for code in sorted(installed, key=lambda code: code not in ("eng", "rus")):
        first.setdefault(script_of(code), code)
    return [code for script, code in first.items() if not but or script != script_of(but.split("+")[0])]


def _finalists(
    sample: LanguageSample, reader: str, installed: Sequence[str], given: str | None = None
) -> list[str]:
    """Of the reader's script. Against a given language, only those whose dictionary does better."""
    script = script_of(reader.split("+")[0])
    scripts = ROMAN if script in ROMAN else (script,)
    lexicons = {code: Lexicon(code) for code in installed if script_of(code) in scripts}
    if reader.endswith("_vert") or not lexicons:
        return [reader]
    words = sample.words(reader)
    shares = {code: share_known(words, lexicon) for code, lexicon in lexicons.items() if lexicon.tags}
    least = max(shares.values(), default=0) - TUNING.may_lag
    if given:
        least = max(least, share_known(words, Lexicon(given)) + TUNING.may_lag)
    likely = [code for code in sorted(shares, key=lambda code: -shares[code]) if shares[code] >= least]
    unlisted = [] if given else [code for code in lexicons if code not in shares]
    return [*likely[: TUNING.finalists], *unlisted[: TUNING.finalists]]
