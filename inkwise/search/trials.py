"""What was tried, as a report lists it."""

from dataclasses import replace

from inkwise.model.report import Trial
from inkwise.search.decision import Decision
from inkwise.search.line_ranking import LineRanking
from inkwise.search.page_ranking import PageRanking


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


def with_page_trials(decision: Decision, pages: PageRanking) -> Decision:
    trials = (
        Trial(
            recipe=str(plan),
            score=round(pages.scores[plan], 4),
            stage="page",
            lines=len(pages.readings[plan].lines),
        )
        for plan in sorted(pages.plans, key=lambda plan: -pages.scores[plan])
    )
    return replace(decision, trials=(*trials, *decision.trials))
