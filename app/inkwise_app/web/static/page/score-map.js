// The trials as a map of scores. Each cell is a radio button, so the arrow keys walk through them.

import { methodOf, trialBehind } from "../state/recipes.js";
import { el } from "../ui/dom.js";
import { percent } from "../ui/wording.js";

const NARROWEST_RANGE = 0.15; // so that scores which hardly differ look alike
const STAGES = { page: "Read on the whole page", lines: "Read on the sample lines" };

const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);

function cellMaker(trials, inUse, inputOf) {
  const scores = trials.map((trial) => trial.score);
  const highest = Math.max(...scores);
  const lowest = Math.min(...scores, highest - NARROWEST_RANGE);
  return (trial) => {
    const used = trial === inUse;
    const title = `${trial.recipe}: ${percent(trial.score)}${used ? ", in use" : ""}`;
    const input = Object.assign(inputOf(trial), { ariaLabel: title });
    // Squared, since the differences that matter are those near the top.
    const heat = ((trial.score - lowest) / (highest - lowest)) ** 2;
    const classes = ["cell", used && "in-use", heat > 0.6 && "hot"].filter(Boolean).join(" ");
    const cell = el("label", { class: classes, title }, input, `${Math.round(trial.score * 100)}`);
    cell.style.setProperty("--heat", heat);
    return cell;
  };
}

function windowByBias(trials, cell) {
  const biases = distinct(trials.map((trial) => trial.k));
  const at = (w, k) => trials.filter((trial) => trial.w === w && trial.k === k).map(cell);
  const row = (w) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, `${w}`),
      biases.map((k) => el("td", {}, at(w, k))),
    );
  const head = el(
    "tr",
    {},
    el("th", {}, "W \\ K"),
    biases.map((k) => el("th", { scope: "col" }, `${k}`)),
  );
  return el("table", {}, head, distinct(trials.map((trial) => trial.w)).map(row));
}

function byMethod(trials, cell) {
  const bestFirst = trials.toSorted((a, b) => b.score - a.score);
  const rows = [...new Set(bestFirst.map(({ recipe }) => methodOf(recipe)))].map((method) => [
    el("dt", {}, method),
    el("dd", {}, bestFirst.filter((trial) => methodOf(trial.recipe) === method).map(cell)),
  ]);
  return el("dl", {}, rows);
}

/** `onChoose` and `markPicked` take a trial's place in the report. */
export function scoreMap(report, onChoose) {
  const inputs = report.trials.map((_, index) =>
    el("input", { type: "radio", name: "trial", onchange: () => onChoose(index) }),
  );
  const inputOf = (trial) => inputs[report.trials.indexOf(trial)];
  const accepted = report.trials[report.edits?.trial];
  const onGrid = (trial) => report.search.startsWith("paper") && trial.w != null && trial.k != null;
  const maps = Object.entries(STAGES).map(([stage, title]) => {
    const trials = report.trials.filter((trial) => trial.stage === stage);
    if (!trials.length) return null;
    const cell = cellMaker(trials, accepted ?? trialBehind(report.recipe, trials), inputOf);
    const grid = trials.filter(onGrid);
    const others = trials.filter((trial) => !onGrid(trial));
    return [
      el("h3", {}, title),
      grid.length && windowByBias(grid, cell),
      others.length && byMethod(others, cell),
    ];
  });
  const hint = el(
    "p",
    { class: "muted" },
    "Scores out of 100; the ringed one is in use. Pick one to preview it.",
  );
  return {
    node: el("div", { class: "score-map", role: "radiogroup", "aria-label": "Trials" }, hint, maps),
    markPicked: (picked) => inputs.forEach((input, index) => (input.checked = index === picked)),
  };
}
