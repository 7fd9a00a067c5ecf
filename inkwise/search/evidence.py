"""The trials, the score and the flags that a decision is reported with."""

from dataclasses import replace

from inkwise.model.reading import Reading
from inkwise.model.report import Comparison, Trial
from inkwise.scoring.dictionary_ratio import line_ratio
from inkwise.search.context import Context
from inkwise.search.decision import Decision
from inkwise.search.line_ranking import LineRanking
from inkwise.search.page_ranking import PageRanking
from inkwise.search.raw_scan import RAW_SCAN


def with_line_trials(decision: Decision, ranking: LineRanking) -> Decision:
    trials = (
        Trial(
            recipe=str(recipe),
            score=round(score, 4),
            w=getattr(recipe.method, "w", None) if hasattr(recipe.method, "k") else None,
            k=getattr(recipe.method, "k", None),
            lines=len(ranking.sample.lines(letters)),
        )
        for recipe, score, letters in ranking.standings
        if letters
    )
    return replace(
        decision,
        score=ranking.winner.score,
        score_kind="expected_word_accuracy",
        trials=tuple(trials),
        sample_lines=tuple(line.box for line in ranking.sample.lines(ranking.winner.letters)),
    )


def judged_on_lines(context: Context, decision: Decision, ranking: LineRanking) -> Decision:
    recipe, _, letters = ranking.winner
    original, score = ranking.sample.accuracies([RAW_SCAN, recipe], letters)
    comparison = Comparison(basis="lines", lines=decision.sample_lines, original=original, result=score)
    return _judged(context, decision, comparison, ranking.sample.reading(recipe))


def judged_on_pages(context: Context, decision: Decision, pages: PageRanking) -> Decision:
    trials = (
        Trial(
            recipe=str(plan),
            score=round(pages.scores[plan], 4),
            stage="page",
            lines=len(pages.readings[plan].lines),
        )
        for plan in sorted(pages.plans, key=lambda plan: -pages.scores[plan])
    )
    own = pages.readings[decision.plan]
    comparison = Comparison(
        basis="page",
        lines=tuple(line.box for line in own.lines),
        original=pages.scores[RAW_SCAN],
        result=pages.scores[decision.plan],
    )
    return _judged(context, replace(decision, trials=(*trials, *decision.trials)), comparison, own)


def _judged(context: Context, decision: Decision, comparison: Comparison, reading: Reading) -> Decision:
    tuning, lexicon = context.tuning, context.session.lexicon
    rounded = {"original": round(comparison.original, 4), "result": round(comparison.result, 4)}
    return replace(
        decision,
        score=comparison.result,
        dictionary_ratio=line_ratio(reading, lexicon) if lexicon.tags else None,
        comparison=comparison.model_copy(update=rounded),
    ).flagged(
        low_confidence=comparison.result < tuning.low_confidence,
        worse_than_original=comparison.result < comparison.original - tuning.worse_than_original,
    )
