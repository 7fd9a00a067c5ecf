// The way through a job's pages. It is fixed when the sheet is left, so that an override,
// which changes a page's score and flags, doesn't change which page comes next.

import { isFinished, isFlagged, worstFirst } from "./triage.js";

export class Tour {
  static latest = null;

  constructor(id, pages) {
    this.id = id;
    this.pages = pages;
    this.finished = pages.filter(isFinished);
    this.flagged = worstFirst(pages.filter(isFlagged));
    this.lastSeen = null;
    Tour.latest = this;
  }

  static of = (id) => (Tour.latest?.id === id ? Tour.latest : null);

  page = (number) => this.finished.find((page) => page.number === number);

  /** The page before (-1) or after (+1) in page order. */
  neighbour = (number, step) => this.finished[this.finished.indexOf(this.page(number)) + step];

  /** The flagged page before or after. From an unflagged page, or the sheet, the next is the worst. */
  flaggedNeighbour = (number, step) => this.flagged[this.flagged.indexOf(this.page(number)) + step];
}
