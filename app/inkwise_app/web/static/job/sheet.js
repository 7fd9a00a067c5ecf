// A job's pages as a sheet of thumbnails, with the controls that choose among them.

import { thumbnailPath } from "../server/api.js";
import { newSeed, ORDER_NAMES, SAMPLE, VERDICT_FILTER_NAMES } from "../state/selection.js";
import { isFinished } from "../state/triage.js";
import { button, el, fileName, listOf, say } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { segments } from "../ui/segments.js";
import { counted, percent, remarks, VERDICTS } from "../ui/wording.js";
import { thumbnailLoader } from "./thumbnails.js";

const TILES_AT_A_TIME = 120;
const WITHOUT_PICTURE = { queued: "Waiting", running: "Working…", failed: "Failed", cancelled: "Cancelled" };

function tile(id, page, thumbnail) {
  const picture =
    page.status === "done" ? thumbnail(thumbnailPath({ id, key: page.key })) : WITHOUT_PICTURE[page.status];
  const score = page.saving?.length ? "Saving…" : page.score != null && percent(page.score);
  const stamp =
    page.verdict && el("span", { class: `stamp ${page.verdict.status}` }, VERDICTS[page.verdict.status]);
  const link = el(
    "a",
    { href: isFinished(page) && pageLink(id, page.key) },
    el("div", { class: "picture" }, picture, stamp),
    el(
      "div",
      { class: "caption" },
      el("b", {}, page.key),
      fileName(page.source),
      score && el("span", { class: "score", title: "Score" }, score),
    ),
    remarks(page),
  );
  return el("li", { class: `card tile ${page.status}` }, link);
}

function sampleControls(job, choose) {
  const onchange = () => size.reportValidity() && choose({ size: size.valueAsNumber });
  const size = el("input", { type: "number", min: 1, required: true, value: job.selection.size, onchange });
  const tally = el("span", { class: "muted", role: "status" });
  const node = el(
    "div",
    { class: "row sample" },
    el("label", { class: "row" }, "Unflagged pages to check", size),
    button("Draw again", () => choose({ seed: newSeed() })),
    tally,
  );
  function draw() {
    node.hidden = job.selection.order !== SAMPLE;
    if (node.hidden) return;
    const drawn = job.selection.ordered(job.rows);
    const count = (status) => drawn.filter((page) => page.verdict?.status === status).length;
    say(
      tally,
      `${counted(drawn.length, "page")} drawn: ${count("checked")} checked, ${count("rescan")} to rescan`,
    );
  }
  return { node, draw };
}

export function sheet(job, signal) {
  const { selection } = job;
  const thumbnail = thumbnailLoader(signal);
  const list = el("ol", { class: "sheet", "aria-label": "Pages" });
  const showTiles = listOf(list, (page) => tile(job.id, page, thumbnail));
  const empty = el("p", { class: "muted" }, "There is no such page.");
  const more = button("Show more pages", () => {
    count += TILES_AT_A_TIME;
    draw();
  });
  const sample = sampleControls(job, choose);
  // Coming back from a page finds its tile.
  const lastSeen = selection.shown(job.rows).findIndex((page) => page.key === job.tour.lastSeen);
  let count = Math.max(1, Math.ceil((lastSeen + 1) / TILES_AT_A_TIME)) * TILES_AT_A_TIME;

  function choose(settings) {
    selection.change(settings);
    count = TILES_AT_A_TIME;
    job.changed();
  }

  function draw() {
    const pages = selection.shown(job.rows);
    showTiles(pages.slice(0, count).map((page) => ({ ...page, ...job.activity(page.key) })));
    more.hidden = pages.length <= count;
    empty.hidden = pages.length > 0;
    sample.draw();
  }

  const filters = el(
    "div",
    { class: "row filters" },
    segments("Order", ORDER_NAMES, selection.order, (order) => choose({ order })),
    segments("Verdict", VERDICT_FILTER_NAMES, selection.verdict, (verdict) => choose({ verdict })),
  );
  return {
    node: el("div", { class: "stack" }, filters, sample.node, list, empty, more),
    draw,
    linkTo: (key) => list.querySelector(`a[href="${pageLink(job.id, key)}"]`),
  };
}
