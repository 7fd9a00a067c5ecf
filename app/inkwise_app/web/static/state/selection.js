// Which of a job's pages the sheet shows, and in what order. It is kept with the tab, so a reload finds it.

import { isFlagged, worstFirst } from "./triage.js";

export const SAMPLE = "Random sample";
const ANY_VERDICT = "Any verdict";
const USUAL_SAMPLE = 20;

const ORDERS = {
  "Worst first": worstFirst,
  "Page order": (pages) => pages,
  "Flagged only": (pages) => worstFirst(pages.filter(isFlagged)),
  [SAMPLE]: sample,
};
const VERDICT_FILTERS = {
  [ANY_VERDICT]: () => true,
  "No verdict": (page) => !page.verdict,
  Checked: (page) => page.verdict?.status === "checked",
  Rescan: (page) => page.verdict?.status === "rescan",
};
export const ORDER_NAMES = Object.keys(ORDERS);
export const VERDICT_FILTER_NAMES = Object.keys(VERDICT_FILTERS);

export const newSeed = () => crypto.getRandomValues(new Uint32Array(1))[0];

/** A page's lot depends on its number and the seed alone, so a job's later pages get the same chance. */
function lot({ number, part }, seed) {
  let bits = seed + Math.imul(2 * number + (part === "b"), 0x9e3779b9);
  for (const odd of [0x85ebca6b, 0xc2b2ae35]) bits = Math.imul(bits ^ (bits >>> 16), odd);
  return (bits ^ (bits >>> 16)) >>> 0;
}

function sample(pages, { size, seed }) {
  return pages
    .filter((page) => page.status === "done" && !isFlagged(page))
    .sort((a, b) => lot(a, seed) - lot(b, seed))
    .slice(0, size)
    .sort((a, b) => a.number - b.number || (a.part > b.part ? 1 : -1));
}

export class Selection {
  order = ORDER_NAMES[0];
  verdict = ANY_VERDICT;
  size = USUAL_SAMPLE;
  seed = newSeed();
  #storedAs;

  constructor(id) {
    this.#storedAs = `inkwise-sheet-${id}`;
    Object.assign(this, JSON.parse(sessionStorage.getItem(this.#storedAs)));
  }

  change(settings) {
    sessionStorage.setItem(this.#storedAs, JSON.stringify(Object.assign(this, settings)));
  }

  /** Whether it picks pages by something other than their flags. */
  get isNarrowed() {
    return this.order === SAMPLE || this.verdict !== ANY_VERDICT;
  }

  ordered = (pages) => ORDERS[this.order](pages, this);

  shown = (pages) => this.ordered(pages).filter(VERDICT_FILTERS[this.verdict]);
}
