// The tabs beside a page: its text, its trials, its sample lines, and the keys.

import { getReading } from "../server/api.js";
import { el, fill } from "../ui/dom.js";
import { segments } from "../ui/segments.js";
import { keepTrying } from "../ui/timing.js";
import { readText } from "./read-text.js";
import { sampleLines } from "./sample-lines.js";
import { scoreMap } from "./score-map.js";

const KEYS = [
  ["← →", "Flagged or selected pages"],
  ["Shift ← →", "Every page"],
  ["C R U", "Checked, rescan, no verdict"],
  ["N", "Note"],
  ["J K", "Next, previous possible loss"],
  ["I", "Restore its ink"],
  ["L D", "Lighter, darker"],
  ["T", "Turn"],
  ["O", "Outline and crop"],
  ["A", "Accept"],
  ["+ − 0", "Zoom in, out, fit"],
  ["B", "Scan beside result"],
  ["Esc", "All pages"],
];
let openTab = "Text"; // stays as the operator left it from page to page

export function evidence(page, view, onTrial, signal) {
  const { report } = page;
  const text = el("div", {}, el("p", { class: "muted" }, "Reading…"));
  const strips = sampleLines(report, view, signal);
  async function read() {
    const reading = report.reading ?? (await getReading(page, signal));
    fill(text, readText(reading, view));
    strips.setUpright(reading.turn);
  }
  keepTrying(read, (error) => fill(text, el("p", { class: "problem" }, error.message)), signal);

  const tabs = {
    Text: text,
    Trials: report.trials.length && scoreMap(report, onTrial),
    "Sample lines": report.sample_lines.length && strips.node,
    Keys: el(
      "dl",
      { class: "keys" },
      KEYS.map(([keys, action]) => [el("dt", {}, keys), el("dd", {}, action)]),
    ),
  };
  const titles = Object.keys(tabs).filter((title) => tabs[title]);
  const body = el("div", { class: "tab", role: "region", "aria-label": "Evidence", tabindex: 0 });
  const first = titles.includes(openTab) ? openTab : titles[0];
  const chooser = segments("Kind of evidence", titles, first, (title) => fill(body, tabs[(openTab = title)]));
  return [chooser, fill(body, tabs[first])];
}
