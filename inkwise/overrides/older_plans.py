"""Works out what the plans of earlier releases leave unsaid, since a plan's text is never rewritten."""

from inkwise.model.report import Report
from inkwise.render.recipe import Plan, Role, Zone
from inkwise.render.syntax import parse_plan


def role_of(zone: Zone, plan: Plan, report: Report) -> Role | None:
    """The zones of release 1.0 have no roles, so they are guessed from the report."""
    if zone.role or (plan.zones and plan.zones[0].role):
        return zone.role
    if zone.boxes[0].scaled(plan.base.scale) in report.pictures:
        return "picture"
    tried = {parse_plan(trial.recipe).base.but(scale=1, border=False) for trial in report.trials}
    return "mend" if zone.recipe in tried else None


def trial_zones_fit(report: Report) -> bool:
    """Before version 3, the zones of a trial lay on the page turned upright, and not on the delivered one."""
    return report.version >= 3 or "rotated" not in report.flags
