// The one owner of a page's report, of the work begun on it, and of its saves, waiting or failed.

import * as api from "../server/api.js";
import { site } from "../server/site.js";
import { el } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { announce, warn } from "../ui/notices.js";
import { newestOnly } from "../ui/timing.js";
import { editsOf, isMostlyIn, likeness } from "./boxes.js";
import { cornersOf, following, storedCorners } from "./gutter.js";
import { asListed, isSameLoss } from "./losses.js";
import { choiceOf, differences, geometryOf, searchedPlan } from "./recipes.js";
import { enqueue } from "./save-queue.js";
import { trackUnsaved } from "./unsaved.js";

export class PageState {
  report = null;
  problem = null; // why it is missing, or may be out of date
  isOnShow = false;
  draft = {}; // the fields of a choice that is previewed
  note = null; // typed, and not yet stored with a verdict
  typed = new Map(); // corrections that are not yet entered, by their box
  #saves = []; // each has a `subject`, "image", "text" or "verdict", and may say what that will be
  #failures = new Map(); // by subject, until it is tried again
  #imagesSaved = 0;
  #savedNotice = null;
  #adopt = newestOnly((news) => {
    const geometry = ({ report }) => `${report && geometryOf(report.recipe)}`;
    if (news.report && this.report && this.typed.size && geometry(news) !== geometry(this)) this.#dropTyped();
    Object.assign(this, news);
  });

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
    const coming = differences(this.choice, choiceOf(this.report));
    return "turn" in coming || "corners" in coming;
  }

  /** What the draft would change. */
  get previewed() {
    return this.report ? differences(this.draft, this.choice) : {};
  }

  /** The kinds of work that are not saved, in words. */
  get begun() {
    return [
      Object.keys(this.previewed).length && ("corners" in this.previewed ? "a crop" : "a preview"),
      this.note?.trim() && "a note",
      this.typed.size && "a typed word",
    ].filter(Boolean);
  }

  get activity() {
    return {
      saving: [...new Set(this.#saves.map((save) => save.subject))],
      unsaved: [...this.#failures.values()].map((failure) => failure.message),
      begun: this.begun,
      imagesSaved: this.#imagesSaved,
    };
  }

  /** As it will be once the saves are through. */
  get choice() {
    return Object.assign(choiceOf(this.report), ...this.#saves.map((save) => save.choice));
  }

  get verdict() {
    return (this.#saves.findLast((save) => save.subject === "verdict") ?? this.row).verdict;
  }

  hasFailed = (subject) => this.#failures.has(subject);

  /** What is on its way for a box of `lost`: "restore" or "dismiss". */
  comingFor = (box) => this.#saves.find((save) => isSameLoss(save.box, box))?.action;

  /** The correction that is on its way for a word. */
  comingText = (box) =>
    this.#saves.flatMap((save) => save.corrections ?? []).findLast((each) => isMostlyIn(box, each.box))?.text;

  /** Sets `draft`, `note` or `isOnShow`, or tells of a change to `typed`. */
  keep(work) {
    Object.assign(this, work);
    this.#changed();
  }

  /** When its job is gone. */
  forget() {
    Object.assign(this, { draft: {}, note: null, typed: new Map() });
    trackUnsaved(this);
  }

  /** Never throws: a failure is kept in `problem`. */
  async refresh() {
    const asked = api.getReport(this).then(
      (report) => ({ report, problem: null }),
      (problem) => ({ problem }),
    );
    await this.#adopt(asked);
    this.#changed();
  }

  accept() {
    const choice = this.previewed;
    this.draft = {};
    this.#saveReport("image", { choice }, () => this.#choose(choice));
  }

  undo() {
    const choice = choiceOf({ recipe: searchedPlan(this.report) });
    this.draft = {};
    this.#saveReport("image", { choice }, () => api.undoOverride(this));
  }

  /** `kind` is "erase" or "pictures". */
  addBox(kind, box) {
    this.#saveReport("image", {}, () => this.#choose({ [kind]: [...this.#boxes(kind), box] }));
  }

  /** An empty one is the search's. */
  readIn(lang) {
    this.#saveReport("image", {}, () => this.#choose({ lang }));
  }

  /** `action` is "restore" or "dismiss". */
  settle(action, box) {
    if (this.comingFor(box)) return;
    this.#saveReport(action === "restore" ? "image" : "text", { action, box }, () => {
      const listed = asListed(this.report, box); // an earlier save may have mended it
      return listed ? api.settleBox(this, action, listed) : this.report;
    });
  }

  /** Each has a `box`, a `text` and what it `was`. Those that wait for their turn go in one request. */
  correct(...corrections) {
    for (const { box } of corrections) this.typed.delete(`${box}`);
    const last = this.#saves.at(-1);
    if (last?.corrections && !last.isSent && !corrections.some(({ box }) => this.comingText(box) != null)) {
      last.corrections.push(...corrections);
      return this.#changed();
    }
    const onFailure = () => corrections.forEach((each) => this.typed.set(`${each.box}`, each));
    this.#saveReport("text", { corrections, onFailure }, () => api.correctText(this, corrections));
  }

  /** Takes back the one of the report's `edits` of that kind that has this box. */
  takeBack(kind, box) {
    const others = () => this.#boxes(kind).filter((each) => likeness(each, box) < 0.9);
    const isDrawn = kind === "erase" || kind === "pictures";
    this.#saveReport(isDrawn || kind === "restored" ? "image" : "text", {}, () =>
      isDrawn ? this.#choose({ [kind]: others() }) : api.undoEdit(this, kind, box),
    );
  }

  /** Null takes the verdict back. */
  judge(verdict) {
    const onFailure = () => (this.note ??= verdict?.note || null);
    this.#save({ subject: "verdict", verdict, onFailure }, async () => {
      const stored = await (verdict ? api.setVerdict(this, verdict) : api.clearVerdict(this));
      await this.job.amend(this.key, { verdict: verdict && stored });
    });
  }

  #boxes = (kind) => editsOf(this.report, kind).map((place) => place.box);

  /** Changes the choice as it is stored by now. A moved gutter takes the other part with it. */
  async #choose(changes) {
    const choice = { ...choiceOf(this.report), ...changes };
    const other = "corners" in changes && this.otherPart;
    if (other) {
      await other.refresh();
      if (other.problem) throw other.problem;
      const corners = following(this.report, cornersOf(this.report, choice.corners), other.report);
      if (`${corners}` !== `${storedCorners(other.report)}`) choice.other_corners = corners;
    }
    return api.acceptOverride(this, choice);
  }

  #saveReport(subject, save, send) {
    const stored = () => JSON.stringify([this.report?.recipe, this.report?.edits]);
    this.#save({ subject, ...save }, async () => {
      const before = stored();
      const [{ value: report, reason }] = await Promise.allSettled([send()]);
      // A request can fail halfway, so the server is asked how things stand.
      await (report ? this.#adopt({ report, problem: null }) : this.refresh());
      await this.job.refresh();
      if (subject === "image" && this.row && this.otherPart?.report) await this.otherPart.refresh();
      const onlyDocumentFailed = stored() !== before && this.row?.document_error;
      if (reason && !onlyDocumentFailed) throw reason;
      this.#imagesSaved += subject === "image";
      const isLast = this.#saves.slice(1).every((later) => later.subject === "verdict");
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
    this.#changed();
    enqueue(async () => {
      save.isSent = true;
      this.#failures.get(save.subject)?.notice.remove();
      this.#failures.delete(save.subject);
      await send().catch((error) => this.#fail(save, error));
      this.#saves.shift();
      this.#changed();
    });
  }

  #fail({ subject, onFailure }, error) {
    const message = `Saving the ${subject} failed: ${error.message}`;
    this.#failures.set(subject, { message, notice: warn(this.#link, `. ${message}`) });
    onFailure?.();
  }

  #dropTyped() {
    const texts = [...this.typed.values()].map(({ text }) => `“${text}”`).join(", ");
    warn(this.#link, ` was turned or cropped before this was entered, so type it again: ${texts}`);
    this.typed.clear();
  }

  get #link() {
    return el("a", { href: pageLink(this.id, this.key) }, `Page ${this.key}`);
  }

  #changed() {
    trackUnsaved(this);
    this.job.changed();
  }
}
