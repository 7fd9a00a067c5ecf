// A finished page's viewer, with the evidence and the controls beside it.

import { getReading } from "../server/api.js";
import { el, fill } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { keepTrying, whenChanged } from "../ui/timing.js";
import { languageName, percent, remarks } from "../ui/wording.js";
import { adjuster } from "./adjuster.js";
import { corrector } from "./corrector.js";
import { drawing } from "./drawing.js";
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
    remarks({ flags, overridden: Boolean(override || report.edits), ...standing }),
  ];
}

/** The zoom, and a preview that is not yet accepted, stay as they are when the report changes. */
export function workbench(page, signal) {
  const view = viewer(signal);
  const [adjust, lost] = [adjuster(page, view, signal), lostInk(page, view, signal)];
  let late = {}; // the `reading` of a report that has none, or the `problem` with it
  const reading = () => page.report.reading ?? late.reading;
  const words = corrector(page, view, { reading, closeCrop: adjust.closeCrop }, signal);
  const boxes = drawing(page, view, { onWord: words.add, closeCrop: adjust.closeCrop }, signal);
  const tabs = evidence(page, view, { onTrial: adjust.pickTrial, corrector: words }, signal);
  const facts = el("div", { class: "facts" });
  const drawFacts = whenChanged((standing) => fill(facts, summary(standing)), signal);
  const drawReport = whenChanged(view.showReport, signal);
  const read = whenChanged(({ isRead }, untilReplaced) => {
    const adopt = (news) => {
      late = news;
      draw();
    };
    const fetchReading = async () => adopt({ reading: await getReading(page, untilReplaced) });
    late = {};
    if (!isRead) keepTrying(fetchReading, (error) => adopt({ problem: error.message }), untilReplaced);
  }, signal);
  view.addBar(lost.node);
  view.addBar(words.node);

  function draw() {
    const { report, activity, row } = page;
    const saving = activity.saving.includes("image");
    drawReport(report);
    read({ isRead: Boolean(report.reading), plan: report.recipe, run: report.seconds });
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
    boxes.draw();
    words.draw();
    tabs.draw(reading(), late.problem);
  }

  onKeys(
    { "+": view.zoom.in, "=": view.zoom.in, "-": view.zoom.out, 0: view.zoom.fit, b: view.toggleBeside },
    signal,
  );
  const panel = el("div", { class: "card panel" }, facts, el("hr"), adjust.node);
  return { node: [view.node, el("div", { class: "side" }, panel, tabs.node)], draw };
}
