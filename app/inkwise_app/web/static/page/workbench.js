// A finished page's viewer, with the evidence and the controls beside it.

import { scanPath } from "../server/api.js";
import { choiceOf, geometryOf } from "../state/recipes.js";
import { el, fill } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { languageName, percent, remarks } from "../ui/wording.js";
import { adjuster } from "./adjuster.js";
import { evidence } from "./evidence.js";
import { lostInk } from "./lost-ink.js";
import { viewer } from "./viewer.js";

const SCORE_KINDS = {
  expected_word_accuracy: "of words likely right",
  dictionary_ratio: "in dictionary words",
  confident_ratio: "in words read with confidence",
};

const NOT_FOUND = {
  sheet: "No sheet was found to crop to",
  gutter: "No gutter was found to split at",
  lines: "No lines were found to flatten",
  bend: "The page is flat enough, or reads worse flattened",
  content: "No content was found to crop to",
};

function summary({ report, saving, ...standing }) {
  const { score, score_kind: kind, comparison, override, flags, width, height, dpi } = report;
  const facts = [
    comparison &&
      `The scan scores ${percent(comparison.original)} where this scores ${percent(comparison.result)}`,
    override?.searched_score != null && `The search's choice scored ${percent(override.searched_score)}`,
    `${width} × ${height} pixels at ${Math.round(dpi)} dpi`,
    report.likely_lang &&
      `Read as ${languageName(report.lang)}, but likely ${languageName(report.likely_lang)}`,
    ...(report.geometry?.not_found ?? []).map((sought) => NOT_FOUND[sought]),
  ];
  const headline = saving
    ? [el("strong", {}, "…"), " Saving, and reading the page again"]
    : score != null && [el("strong", {}, percent(score)), " ", SCORE_KINDS[kind]];
  return [
    headline && el("p", { class: "headline" }, headline),
    el(
      "ul",
      { class: "muted" },
      facts.map((fact) => fact && el("li", {}, fact)),
    ),
    remarks({ flags, overridden: Boolean(override), ...standing }),
  ];
}

/** The zoom, and a preview that is not yet accepted, stay as they are when the report changes. */
export function workbench(page, signal) {
  const view = viewer(signal);
  const [adjust, lost] = [adjuster(page, view, signal), lostInk(page, view, signal)];
  const [facts, tabs] = [el("div", { class: "facts" }), el("div", { class: "card evidence" })];
  const drawFacts = whenChanged((standing) => fill(facts, summary(standing)), signal);
  const drawScan = whenChanged(
    (_, untilReplaced) => view.scan.load(scanPath(page), choiceOf(page.report).turn, untilReplaced),
    signal,
  );
  const drawReport = whenChanged((report, untilReplaced) => {
    view.showReport(report);
    fill(tabs, evidence(page, view, adjust.pickTrial, untilReplaced));
  }, signal);

  function draw() {
    const { report, activity, row } = page;
    const saving = activity.saving.includes("image");
    drawReport(report);
    drawScan([geometryOf(report.recipe), report.seconds]); // another run of a batch may have another scan
    drawFacts({
      report,
      saving,
      unsaved: activity.unsaved,
      dropped: row.dropped,
      document_error: row.document_error,
    });
    facts.ariaBusy = saving ? "true" : null;
    adjust.draw();
    lost.draw();
  }

  onKeys(
    { "+": view.zoom.in, "=": view.zoom.in, "-": view.zoom.out, 0: view.zoom.fit, b: view.toggleBeside },
    signal,
  );
  const panel = el("div", { class: "card panel" }, facts, lost.node, el("hr"), adjust.node);
  return { node: [view.node, el("div", { class: "side" }, panel, tabs)], draw };
}
