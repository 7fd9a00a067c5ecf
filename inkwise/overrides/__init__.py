"""An operator's choice in place of the search's, and the edits that lie on top of it."""

from inkwise.overrides.edited import made_again, refitted_plan, with_choice, with_edits
from inkwise.overrides.plans import adjusted_plan, recropped_plan, restored_plan, turned_plan
from inkwise.overrides.result import override, preview

__all__ = [
    "adjusted_plan",
    "made_again",
    "override",
    "preview",
    "recropped_plan",
    "refitted_plan",
    "restored_plan",
    "turned_plan",
    "with_choice",
    "with_edits",
]
