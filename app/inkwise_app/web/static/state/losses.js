// A report's `lost` boxes. The page is proved afresh after each change, so a box may come back a little altered.

import { likeness } from "./boxes.js";

export const isSameLoss = (a, b) => Boolean(a && b) && likeness(a, b) > 0.5;

/** From the top of the image down. */
export const lossesOf = (report) => (report.lost ?? []).toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);

/** The box as the report lists it now, if it does. */
export const asListed = (report, box) =>
  lossesOf(report)
    .filter((each) => isSameLoss(each, box))
    .sort((a, b) => likeness(b, box) - likeness(a, box))[0];
