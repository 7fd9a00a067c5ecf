// A job's pages as a sheet of thumbnails.

import { pagePath } from "../server/api.js";
import { isFinished, isFlagged, worstFirst } from "../state/triage.js";
import { button, el } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { segments } from "../ui/segments.js";
import { percent, remarks } from "../ui/wording.js";
import { thumbnailLoader } from "./thumbnails.js";

const TILES_AT_A_TIME = 120;
const ORDERS = {
  "Worst first": worstFirst,
  "Page order": (pages) => pages,
  "Flagged only": (pages) => worstFirst(pages.filter(isFlagged)),
};
const WITHOUT_PICTURE = { queued: "Waiting", running: "Working…", failed: "Failed", cancelled: "Cancelled" };
let order = "Worst first"; // outlives the view, so that coming back from a page finds the sheet as it was

function tile(id, page, withThumbnail) {
  const picture =
    page.status === "done"
      ? withThumbnail(el("img", { alt: "" }), `${pagePath(id, page.number)}/thumbnail`)
      : WITHOUT_PICTURE[page.status];
  const score = page.score != null && el("span", { class: "score", title: "Score" }, percent(page.score));
  const link = el(
    "a",
    { href: isFinished(page) && pageLink(id, page.number) },
    el("div", { class: "picture" }, picture),
    el(
      "div",
      { class: "caption" },
      el("b", {}, `${page.number}`),
      el("span", { title: page.source }, page.source),
      score,
    ),
    remarks(page),
  );
  return el("li", { class: `card tile ${page.status}` }, link);
}

/** Puts `wanted` into `list`, moving only what is out of place: a moved node loses the focus. */
function arrange(list, wanted) {
  const kept = new Set(wanted);
  for (const child of [...list.children]) if (!kept.has(child)) child.remove();
  wanted.forEach(
    (node, index) => list.children[index] === node || list.insertBefore(node, list.children[index] ?? null),
  );
}

export function sheet(id, signal) {
  const withThumbnail = thumbnailLoader(signal);
  const tiles = new Map();
  const list = el("ol", { class: "sheet", "aria-label": "Pages" });
  const empty = el("p", { class: "muted" }, "No page is flagged.");
  const more = button("Show more pages", () => draw(shown + TILES_AT_A_TIME));
  let pages = [];
  let shown = TILES_AT_A_TIME;

  function tileFor(page) {
    const key = JSON.stringify(page);
    if (!tiles.has(key)) tiles.set(key, tile(id, page, withThumbnail));
    return tiles.get(key);
  }

  function draw(count) {
    shown = count;
    const ordered = ORDERS[order](pages);
    arrange(list, ordered.slice(0, shown).map(tileFor));
    more.hidden = ordered.length <= shown;
    empty.hidden = ordered.length > 0;
  }

  const orders = segments("Order", Object.keys(ORDERS), order, (name) => {
    order = name;
    draw(TILES_AT_A_TIME);
  });
  return {
    node: el("div", { class: "stack" }, orders, list, empty, more),
    show(latest) {
      pages = latest;
      draw(shown);
    },
    linkTo: (number) => list.querySelector(`a[href="${pageLink(id, number)}"]`),
  };
}
