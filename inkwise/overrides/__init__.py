"""An operator's choice in place of the search's."""

from inkwise.overrides.plans import adjusted_plan, recropped_plan, restored_plan, turned_plan
from inkwise.overrides.result import override, preview

__all__ = ["adjusted_plan", "override", "preview", "recropped_plan", "restored_plan", "turned_plan"]
