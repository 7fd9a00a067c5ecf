// A page's corners on its scan, and how those of a split scan's other part follow them.

import { facingCorners, moved, wholeFrame } from "./quadrilaterals.js";
import { cropOf, searchedPlan } from "./recipes.js";

/** `corners` are a choice's: null means the search's. */
export const cornersOf = (report, corners) =>
  corners ?? cropOf(searchedPlan(report)) ?? wholeFrame(report.scan.size);

export const storedCorners = (report) => cornersOf(report, cropOf(report.recipe));

/** Of the `other` report's page, once that of `report` has these corners. */
export function following(report, corners, other) {
  const own = storedCorners(report);
  let theirs = storedCorners(other);
  for (const [mine, facing] of facingCorners(own, theirs)) {
    const step = corners[mine].map((value, axis) => value - own[mine][axis]);
    if (step.some(Boolean)) theirs = moved(theirs, [facing], step, report.scan.size);
  }
  return theirs;
}
