// The one owner of a page's report, of the changes on their way to the server, and of those that failed.

import * as api from "../server/api.js";
import { site } from "../server/site.js";
import { el } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { announce, warn } from "../ui/notices.js";
import { newestOnly } from "../ui/timing.js";
import { asListed, isSameLoss } from "./losses.js";
import { choiceOf } from "./recipes.js";
import { enqueue } from "./save-queue.js";

export class PageState {
  report = null;
  problem = null; // why it is missing, or may be out of date
  #saves = []; // each has a `subject`, "image" or "verdict", and may say what that will be
  #failures = new Map(); // by subject, until it is tried again
  #unrestorable = []; // boxes that were still listed after a Restore
  #imagesSaved = 0;
  #savedNotice = null;
  #adopt = newestOnly((news) => Object.assign(this, news));

  constructor(job, key) {
    Object.assign(this, { job, key, id: job.id });
  }

  get row() {
    return this.job.rows.find((row) => row.key === this.key);
  }

  /** Of a scan that was split. A batch numbers its parts one by one, and names the other. */
  get otherPart() {
    const number = this.row.other_part ?? this.row.number;
    const row = this.job.rows.find((each) => each.number === number && each.key !== this.key);
    return row?.status === "done" ? this.job.page(row.key) : null;
  }

  /** Whether a save that is on its way will move the page's pixels, and so its boxes. */
  get isMoving() {
    const [stored, coming] = [choiceOf(this.report), this.choice];
    return stored.turn !== coming.turn || `${stored.corners}` !== `${coming.corners}`;
  }

  get activity() {
    return {
      saving: [...new Set(this.#saves.map((save) => save.subject))],
      unsaved: [...this.#failures.values()].map((failure) => failure.message),
      imagesSaved: this.#imagesSaved,
    };
  }

  /** As it will be once the saves are through. */
  get choice() {
    return this.#saves.findLast((save) => save.choice)?.choice ?? choiceOf(this.report);
  }

  get verdict() {
    return (this.#saves.findLast((save) => save.subject === "verdict") ?? this.row).verdict;
  }

  hasFailed = (subject) => this.#failures.has(subject);

  isUnrestorable = (box) => this.#unrestorable.some((each) => isSameLoss(each, box));

  isRestoring = (box) => this.#saves.some((save) => isSameLoss(save.box, box));

  /** Never throws: a failure is kept in `problem`. */
  async refresh() {
    const asked = api.getReport(this).then(
      (report) => ({ report, problem: null }),
      (problem) => ({ problem }),
    );
    await this.#adopt(asked);
    this.job.changed();
  }

  accept(choice) {
    this.#saveImage({ choice }, () => api.acceptOverride(this, choice));
  }

  undo() {
    const choice = choiceOf({ recipe: this.report.override.searched_recipe });
    this.#saveImage({ choice }, () => api.undoOverride(this));
  }

  restore(box) {
    if (this.isRestoring(box)) return;
    this.#saveImage({ box }, async () => {
      const listed = asListed(this.report, box); // an earlier save may have mended it
      const report = listed ? await api.restoreBox(this, listed) : this.report;
      if (listed && asListed(report, box)) this.#unrestorable.push(box);
      return report;
    });
  }

  /** Null takes the verdict back. */
  judge(verdict) {
    this.#save({ subject: "verdict", verdict }, async () => {
      const stored = await (verdict ? api.setVerdict(this, verdict) : api.clearVerdict(this));
      await this.job.amend(this.key, { verdict: verdict && stored });
    });
  }

  #saveImage(save, send) {
    this.#save({ subject: "image", ...save }, async () => {
      const before = this.report.recipe;
      const [{ value: report, reason }] = await Promise.allSettled([send()]);
      // A request can fail halfway, so the server is asked how things stand.
      await (report ? this.#adopt({ report, problem: null }) : this.refresh());
      await this.job.refresh();
      const onlyDocumentFailed = this.report.recipe !== before && this.row?.document_error;
      if (reason && !onlyDocumentFailed) throw reason;
      this.#imagesSaved += 1;
      const isLast = !this.#saves.slice(1).some((later) => later.subject === "image");
      if (isLast) this.#savedNotice = announce(`Page ${this.key} is saved${this.#whereSaved()}`);
    });
  }

  #whereSaved() {
    if (!site.batch) return ". Every download now uses it.";
    if (this.job.problem || !this.row) return ".";
    const lacking = this.row.document_error;
    return lacking ? `, but is not in ${lacking}` : ". The batch's files are rewritten.";
  }

  #save(save, send) {
    this.#savedNotice?.remove();
    this.#saves.push(save);
    this.job.changed();
    enqueue(async () => {
      this.#failures.get(save.subject)?.notice.remove();
      this.#failures.delete(save.subject);
      await send().catch((error) => this.#fail(save.subject, error));
      this.#saves.shift();
      this.job.changed();
    });
  }

  #fail(subject, error) {
    const message = `Saving the ${subject} failed: ${error.message}`;
    const link = el("a", { href: pageLink(this.job.id, this.key) }, `Page ${this.key}`);
    this.#failures.set(subject, { message, notice: warn(link, `. ${message}`) });
  }
}
