// The way through a job's pages: the flagged ones, or those that the sheet was narrowed to. Once the sheet is
// left it only grows, so that an override or a verdict doesn't change which page comes next.

import { SAMPLE } from "./selection.js";
import { isFinished, isFlagged, worstFirst } from "./triage.js";

export class Tour {
  stops = []; // the pages' keys
  lastSeen = null;

  constructor(job) {
    this.job = job;
  }

  /** What its pages are called. */
  get kind() {
    const { order, isNarrowed } = this.job.selection;
    return order === SAMPLE ? "sampled" : isNarrowed ? "selected" : "flagged";
  }

  restart() {
    this.stops = [];
    this.extend();
  }

  extend() {
    const { selection, rows } = this.job;
    const wanted = selection.isNarrowed ? selection.shown(rows) : worstFirst(rows.filter(isFlagged));
    this.stops = [...new Set([...this.stops, ...wanted.filter(isFinished).map((row) => row.key)])];
  }

  /** The stop before (-1) or after (+1). From a page that is no stop, the next is the first. */
  neighbour = (key, step) => this.stops[this.stops.indexOf(key) + step];

  /** The finished page before or after, in page order. */
  neighbourInOrder(key, step) {
    const keys = this.job.rows.filter((row) => isFinished(row) || row.key === key).map((row) => row.key);
    return keys[keys.indexOf(key) + step];
  }
}
