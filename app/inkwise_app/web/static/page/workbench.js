// A finished page's viewer, with the evidence and the controls beside it.

import { getImageUrl, getJson } from "../server/http.js";
import { el, fill } from "../ui/dom.js";
import { reportError } from "../ui/notices.js";
import { segments } from "../ui/segments.js";
import { onKeys } from "../ui/shortcuts.js";
import { percent, remarks } from "../ui/wording.js";
import { adjuster } from "./adjuster.js";
import { readText } from "./read-text.js";
import { sampleLines } from "./sample-lines.js";
import { viewer } from "./viewer.js";

const SCORE_KINDS = {
  expected_word_accuracy: "of words likely right",
  dictionary_ratio: "in dictionary words",
  confident_ratio: "in words read with confidence",
};
const KEYS = [
  ["← →", "Flagged pages"],
  ["Shift ← →", "Every page"],
  ["L D", "Lighter, darker"],
  ["A", "Accept"],
  ["+ − 0", "Zoom in, out, fit"],
  ["Esc", "All pages"],
];
let openTab = "Text"; // stays as the operator left it from page to page

/** `tabs` maps a title to its content, or to nothing if the page has none. */
function evidence(tabs) {
  const titles = Object.keys(tabs).filter((title) => tabs[title]);
  const body = el("div", { class: "tab", role: "region", "aria-label": "Evidence", tabindex: 0 });
  const first = titles.includes(openTab) ? openTab : titles[0];
  const chooser = segments("Kind of evidence", titles, first, (title) => fill(body, tabs[(openTab = title)]));
  return el("div", { class: "card evidence" }, chooser, fill(body, tabs[first]));
}

function verdict({ score, score_kind: kind, comparison, override, flags, width, height, dpi }) {
  const facts = [
    comparison &&
      `The scan scores ${percent(comparison.original)} where this scores ${percent(comparison.result)}`,
    override?.searched_score != null && `The search's choice scored ${percent(override.searched_score)}`,
    `${width} × ${height} pixels at ${Math.round(dpi)} dpi`,
  ];
  return [
    score != null && el("p", { class: "verdict" }, el("strong", {}, percent(score)), " ", SCORE_KINDS[kind]),
    el(
      "ul",
      { class: "muted" },
      facts.map((fact) => fact && el("li", {}, fact)),
    ),
    remarks({ flags, overridden: Boolean(override) }),
  ];
}

function text(path, report, view, signal) {
  const node = el("div", {}, el("p", { class: "muted" }, "Reading…"));
  Promise.resolve(report.reading ?? getJson(`${path}/reading`, { signal })).then(
    (reading) => fill(node, readText(reading, view)),
    (error) => fill(node, el("p", { class: "problem" }, error.message)),
  );
  return node;
}

/** Fills `container`, and redraws the side whenever a choice is stored. The zoom stays as it is. */
export async function workbench(container, path, signal) {
  const first = await getJson(`${path}/report`, { signal });
  const view = viewer(first, signal);
  const side = el("div", { class: "side" });
  let drawn = new AbortController();

  function draw(report) {
    drawn.abort();
    if (signal.aborted) return;
    drawn = new AbortController();
    const adjust = adjuster({ path, report, image: view.after, onStored: draw }, drawn.signal);
    onKeys({ l: () => adjust.nudge(-1), d: () => adjust.nudge(1), a: adjust.accept }, drawn.signal);
    const tabs = {
      Text: text(path, report, view, drawn.signal),
      Trials: report.trials.length && adjust.map,
      "Sample lines": report.sample_lines.length && sampleLines(report, view),
      Keys: el(
        "dl",
        { class: "keys" },
        KEYS.map(([keys, action]) => [el("dt", {}, keys), el("dd", {}, action)]),
      ),
    };
    fill(side, el("div", { class: "card panel" }, verdict(report), el("hr"), adjust.node), evidence(tabs));
  }

  signal.addEventListener("abort", () => drawn.abort());
  draw(first);
  getImageUrl(`${path}/original`, signal).then((url) => (view.before.src = url), reportError);
  onKeys({ "+": view.zoomIn, "=": view.zoomIn, "-": view.zoomOut, 0: view.fit }, signal);
  fill(container, view.node, side);
}
