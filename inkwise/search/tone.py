"""`tone`: the plan's last step."""

from dataclasses import replace

from inkwise.render.recipe import Zone
from inkwise.search.candidates import for_picture
from inkwise.search.context import Context
from inkwise.search.decision import Decision


def with_tone(context: Context, decision: Decision) -> Decision:
    """A bare method and the paper's search know no pictures, which would be evened out like paper."""
    plan, options = decision.plan, context.options
    if options.tone == "bilevel":
        return decision
    if (options.method or options.search != "auto") and not (plan.is_fitted or plan.base.tone):
        dithered = for_picture(context.canvas.scan.grey())
        plan = plan.with_zones(*(Zone.of("picture", dithered, box) for box in context.layout.pictures))
    return replace(decision, plan=plan.with_base(tone=options.tone))
