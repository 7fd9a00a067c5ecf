// The one owner of what is known of a job. Views only draw it, so it doesn't matter which is open when news comes.

import { getJob, listPages } from "../server/api.js";
import { reopen } from "../ui/links.js";
import { newestOnly, poll } from "../ui/timing.js";
import { PageState } from "./page-state.js";
import { Selection } from "./selection.js";
import { Tour } from "./tour.js";

const SECONDS_WHILE_ACTIVE = 1;
const SECONDS_ONCE_ENDED = 4; // another operator, or another run of the batch, can still change it
const ROWS_A_SECOND = 200; // a long page list is fetched less often
const known = new Map();

export const isActive = (job) => job.status === "queued" || job.status === "running";
export const pagesEnded = (job) => job.pages_done + job.pages_failed;
export const titleOf = (job) => job.title || job.reference || job.name;
const secondsSince = (time) => (performance.now() - time) / 1000;

export class JobState {
  facts = null; // the API's job
  rows = []; // its page list
  problem = null; // why these may be out of date
  #pages = new Map();
  #listedAt = -Infinity;
  #changes = new EventTarget();
  #adoptRows = newestOnly((rows) => (this.rows = rows));

  constructor(id) {
    this.id = id;
    this.selection = new Selection(id);
    this.tour = new Tour(this);
  }

  static of(id) {
    if (!known.has(id)) known.set(id, new JobState(id));
    return known.get(id);
  }

  get title() {
    return titleOf(this.facts);
  }

  get #isListOld() {
    return secondsSince(this.#listedAt) > SECONDS_ONCE_ENDED + this.rows.length / ROWS_A_SECOND;
  }

  page(key) {
    if (!this.#pages.has(key)) this.#pages.set(key, new PageState(this, key));
    return this.#pages.get(key);
  }

  /** What this tab is doing to a page, if it has ever opened it. */
  activity = (key) => this.#pages.get(key)?.activity;

  /** Before a view opens. Going from page to page needn't wait for the server. */
  async load() {
    if (this.#isListOld || this.problem) await this.refresh();
    if (this.problem) throw this.problem;
  }

  /** Calls `draw` now and after every change, and keeps asking the server, until `signal` aborts. */
  watch(draw, signal) {
    this.#changes.addEventListener("change", draw, { signal });
    const check = async () => {
      await this.refresh({ always: false });
      if (this.problem?.status === 404 && !signal.aborted) reopen();
    };
    poll(check, () => (isActive(this.facts) ? SECONDS_WHILE_ACTIVE : SECONDS_ONCE_ENDED), signal);
    draw();
  }

  changed() {
    this.#changes.dispatchEvent(new Event("change"));
  }

  /** Never throws: a failure is kept in `problem`, until a later refresh succeeds. */
  async refresh({ always } = { always: true }) {
    try {
      const facts = await getJob(this.id);
      const hasMoved = facts.status !== this.facts?.status || pagesEnded(facts) !== pagesEnded(this.facts);
      if (always || hasMoved || this.#isListOld) {
        await this.#adoptRows(listPages(this.id));
        this.#listedAt = performance.now();
      }
      [this.facts, this.problem] = [facts, null];
    } catch (error) {
      this.problem = error;
      if (error.status === 404) for (const page of this.#pages.values()) page.forget();
    }
    this.changed();
  }

  /** Takes in what the server has just confirmed of one page, without fetching every other. */
  amend(key, news) {
    return this.#adoptRows(this.rows.map((row) => (row.key === key ? { ...row, ...news } : row)));
  }
}
