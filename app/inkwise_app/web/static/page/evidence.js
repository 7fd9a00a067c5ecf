// The tabs beside a page: its text, the operators' changes, its trials, its sample lines, and the keys.

import { el, fill } from "../ui/dom.js";
import { segments } from "../ui/segments.js";
import { whenChanged } from "../ui/timing.js";
import { changeList } from "./change-list.js";
import { pageLanguage } from "./page-language.js";
import { readText } from "./read-text.js";
import { sampleLines } from "./sample-lines.js";
import { scoreMap } from "./score-map.js";

const KEYS = [
  ["← →", "Flagged or selected pages"],
  ["Shift ← →", "Every page"],
  ["C R U", "Checked, rescan, no verdict"],
  ["N", "Note"],
  ["W", "Correct the doubtful words. Enter saves one, ↓ offers another reading, Page Down skips it"],
  ["E P M", "Draw a box: erase, picture, missing word"],
  ["J K", "Next, previous possible loss"],
  ["I X", "Restore its ink, dismiss it"],
  ["L D", "Lighter, darker"],
  ["T", "Turn"],
  ["O", "Outline and crop"],
  ["A", "Accept"],
  ["+ − 0", "Zoom in, out, fit"],
  ["B", "Scan beside result"],
  ["Esc", "All pages"],
];
let openTab = "Text"; // stays as the operator left it from page to page

/** A tab is drawn again only when its own part of the report changes, so it keeps its place and the focus. */
export function evidence(page, view, { onTrial, corrector }, signal) {
  const [language, words, trials, strips] = [el("div"), el("div"), el("div"), el("div")];
  const changes = el("ul", { class: "changes" });
  const tabs = {
    Text: [language, words],
    Changes: changes,
    Trials: trials,
    "Sample lines": strips,
    Keys: el(
      "dl",
      { class: "keys" },
      KEYS.map(([keys, action]) => [el("dt", {}, keys), el("dd", {}, action)]),
    ),
  };
  const body = el("div", { class: "tab", role: "region", "aria-label": "Evidence", tabindex: 0 });
  const node = el("div", { class: "card evidence" });
  let map;

  const drawTabs = whenChanged((lacking) => {
    const titles = Object.keys(tabs).filter((title) => !lacking[title]);
    const first = titles.includes(openTab) ? openTab : titles[0];
    const chooser = segments("Kind of evidence", titles, first, (title) =>
      fill(body, tabs[(openTab = title)]),
    );
    fill(node, chooser, fill(body, tabs[first]));
  }, signal);
  const drawLanguage = whenChanged(
    (_, untilReplaced) => fill(language, pageLanguage(page, untilReplaced)),
    signal,
  );
  const drawChanges = whenChanged(() => {
    const rows = changeList(page, view);
    fill(
      changes,
      rows.length ? rows : el("li", { class: "muted" }, "No word, box or language has been changed."),
    );
  }, signal);
  const drawWords = whenChanged(({ reading, problem }) => {
    const waiting = el("p", { class: problem ? "problem" : "muted" }, problem ?? "Reading…");
    fill(words, reading ? readText(reading, view, corrector) : waiting);
  }, signal);
  const drawTrials = whenChanged(() => fill(trials, (map = scoreMap(page.report, onTrial)).node), signal);
  const drawStrips = whenChanged(
    ({ turn }, untilReplaced) => fill(strips, sampleLines(page.report, view, turn, untilReplaced)),
    signal,
  );

  function draw(reading, problem) {
    const { report } = page;
    drawTabs({ Trials: !report.trials.length, "Sample lines": !report.sample_lines.length });
    drawLanguage([report.lang, report.likely_lang]);
    drawWords({ reading, problem });
    drawChanges(report.edits ?? null);
    drawTrials([report.recipe, report.edits?.trial, report.seconds]);
    drawStrips({ plan: report.recipe, lines: report.sample_lines, turn: reading?.turn ?? 0 });
    map.markPicked(page.previewed.trial);
  }

  return { node, draw };
}
