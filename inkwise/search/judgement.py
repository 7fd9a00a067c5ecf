"""A finished plan's score and flags. They depend on its pixels alone, whoever chose it."""

from dataclasses import replace

from inkwise.analysis.text_regions import Region, spread_sample
from inkwise.model.reading import Reading
from inkwise.model.report import Comparison
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.line_ranking import sample_letters
from inkwise.search.line_sample import LineSample
from inkwise.search.page_ranking import PageRanking
from inkwise.search.raw_scan import RAW_SCAN


def judged_on_lines(context: Context, decision: Decision, region: Region) -> Decision:
    sample, letters = LineSample(context, spread_sample(region)), sample_letters(context, region)
    original, score = sample.accuracies([RAW_SCAN, decision.plan], letters)
    lines = tuple(line.box for line in sample.lines(letters))
    comparison = Comparison(basis="lines", lines=lines, original=original, result=score)
    return _judged(context, replace(decision, sample_lines=lines), comparison, sample.reading(decision.plan))


def judged_on_pages(context: Context, decision: Decision, testimony: Reading | None) -> Decision:
    pages = PageRanking(context, testimony)
    pages.read([RAW_SCAN, decision.plan])
    own = pages.readings[decision.plan]
    comparison = Comparison(
        basis="page",
        lines=tuple(line.box for line in own.lines),
        original=pages.scores[RAW_SCAN],
        result=pages.scores[decision.plan],
    )
    return _judged(context, decision, comparison, own)


def _judged(context: Context, decision: Decision, comparison: Comparison, reading: Reading) -> Decision:
    tuning, lexicon = context.tuning, context.session.lexicon
    margin = tuning.worse_on_lines if comparison.basis == "lines" else tuning.worse_than_original
    rounded = {"original": round(comparison.original, 4), "result": round(comparison.result, 4)}
    return replace(
        decision,
        score=comparison.result,
        score_kind="expected_word_accuracy",
        dictionary_ratio=line_ratio(reading, lexicon) if lexicon.tags else None,
        comparison=comparison.model_copy(update=rounded),
    ).flagged(
        low_confidence=comparison.result < tuning.low_confidence,
        worse_than_original=comparison.result < comparison.original - margin,
    )
