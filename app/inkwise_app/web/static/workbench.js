// A finished page's viewer, with the evidence and the controls beside it.

import { adjuster } from "./adjuster.js";
import { el, fill } from "./dom.js";
import { getImageUrl, getJson } from "./http.js";
import { reportError } from "./notices.js";
import { readText } from "./read-text.js";
import { sampleLines } from "./sample-lines.js";
import { onKeys } from "./shortcuts.js";
import { viewer } from "./viewer.js";
import { percent, remarks } from "./wording.js";

const SCORE_KINDS = { expected_word_accuracy: "of words likely right", dictionary_ratio: "in dictionary words", confident_ratio: "in words read with confidence" };
const KEYS = [
  ["← →", "Flagged pages"],
  ["Shift ← →", "Every page"],
  ["L D", "Lighter, darker"],
  ["A", "Accept"],
  ["+ − 0", "Zoom in, out, fit"],
  ["Esc", "All pages"],
];
const folded = new Set(["Sample lines", "Keys"]); // stays as the operator left it from page to page

function section(title, ...content) {
  const ontoggle = ({ target }) => folded[target.open ? "delete" : "add"](title);
  return el("details", { class: "card panel", open: !folded.has(title), ontoggle }, el("summary", {}, title), content);
}

function verdict({ score, score_kind: kind, comparison, override, flags, width, height, dpi }) {
  const facts = [
    comparison && `Scan ${percent(comparison.original)}, result ${percent(comparison.result)} on the same text`,
    override?.searched_score != null && `The search's choice scored ${percent(override.searched_score)}`,
    `${width} × ${height} pixels at ${Math.round(dpi)} dpi`,
  ];
  return [
    score != null && el("p", { class: "verdict" }, el("strong", {}, percent(score)), " ", SCORE_KINDS[kind]),
    el("p", { class: "muted" }, facts.filter(Boolean).join(" · ")),
    remarks({ flags, overridden: Boolean(override) }),
  ];
}

function textSection(path, report, view, signal) {
  const text = el("div", { class: "stack" }, el("p", { class: "muted" }, "Reading…"));
  Promise.resolve(report.reading ?? getJson(`${path}/reading`, { signal })).then(
    (reading) => fill(text, readText(reading, view)),
    (error) => fill(text, el("p", { class: "problem" }, error.message)),
  );
  return section("Text", text);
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
    fill(
      side,
      el("div", { class: "card panel" }, verdict(report), el("hr"), adjust.node),
      report.trials.length && section("Trials", el("p", { class: "muted" }, "Scores out of 100. Pick one to preview it."), adjust.map),
      report.sample_lines.length && section("Sample lines", sampleLines(report, view)),
      textSection(path, report, view, drawn.signal),
      section("Keys", el("dl", { class: "keys" }, KEYS.map(([keys, action]) => [el("dt", {}, el("kbd", {}, keys)), el("dd", {}, action)]))),
    );
  }

  signal.addEventListener("abort", () => drawn.abort());
  draw(first);
  getImageUrl(`${path}/original`, signal).then((url) => (view.before.src = url), reportError);
  onKeys({ "+": view.zoomIn, "=": view.zoomIn, "-": view.zoomOut, 0: view.fit }, signal);
  fill(container, view.node, side);
}
