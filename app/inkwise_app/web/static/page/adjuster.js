// The operator's choice: preview another trial, weight, turn or crop, then accept it; or undo an earlier choice.

import { imagePath, previewPath, previewScanPath, scanPath } from "../server/api.js";
import { editsOf } from "../state/boxes.js";
import { choiceOf, differences, geometryOf, methodOf, recipeOf, weightOf } from "../state/recipes.js";
import { button, el, fill } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { cropping } from "./cropping.js";

const FURTHEST_WEIGHT = 5;
const SETTLE_SECONDS = 0.15;
const TURNS = { 90: "turned right", 180: "turned over", 270: "turned left" };
const UNDO_ALL =
  "This also takes back the page's boxes and its language. Under Changes, each has its own Undo.";

const weightInWords = (weight) =>
  weight ? `${Math.abs(weight)} ${weight < 0 ? "lighter" : "darker"}` : "normal weight";

export function adjuster(page, view, signal) {
  const choice = () => ({ ...page.choice, ...page.draft });
  const change = (fields) => page.keep({ draft: differences({ ...page.draft, ...fields }, page.choice) });

  function onAccept() {
    crop.close();
    page.accept();
  }

  function onUndo() {
    const { report } = page;
    const hasBoxes = ["erase", "pictures", "restored"].some((kind) => editsOf(report, kind).length);
    if (!(hasBoxes || report.edits?.lang) || confirm(UNDO_ALL)) page.undo();
  }

  const nudge = (step) =>
    change({ weight: Math.max(-FURTHEST_WEIGHT, Math.min(FURTHEST_WEIGHT, choice().weight + step)) });
  const turn = () => change({ turn: (choice().turn + 90) % 360 });

  const slider = el("input", {
    type: "range",
    min: -FURTHEST_WEIGHT,
    max: FURTHEST_WEIGHT,
    "aria-label": "Lighter or darker",
    oninput: () => change({ weight: slider.valueAsNumber }),
  });
  const state = el("p", { class: "muted recipe", role: "status" });
  const accept = button("Accept", onAccept, { class: "primary" });
  const discard = button("Discard", () => page.keep({ draft: {} }));
  const undo = button("Undo override", onUndo);
  view.addTool(button("Turn", turn, { title: "A quarter turn to the right (T)" }));
  const crop = cropping(page, view, { choice, change, turn }, signal);
  if (page.report.scan)
    view.addTool(button("Crop", crop.toggle, { title: "The page's outline on the scan (O)" }));

  const drawImage = whenChanged(({ preview, turn }, untilReplaced) => {
    const path = preview ? previewPath(page, preview) : imagePath(page);
    view.result.load(path, turn, untilReplaced, { settle: preview ? SETTLE_SECONDS : 0, onChange: draw });
  }, signal);
  const drawScan = whenChanged(({ preview, turn }, untilReplaced) => {
    const path = preview ? previewScanPath(page, preview) : scanPath(page);
    view.scan.load(path, turn, untilReplaced, { settle: preview ? SETTLE_SECONDS : 0 });
  }, signal);
  const drawState = whenChanged(({ stage, recipe, weight, turn, corners }) => {
    const words = [methodOf(recipe), weightInWords(weight), TURNS[turn], corners && "cropped"]
      .filter(Boolean)
      .join(", ");
    const summary = el("b", { class: stage !== "In use" && "unsaved" }, `${stage}: ${words}`);
    fill(state, summary, el("code", { title: recipe }, recipe));
  }, signal);

  /** The server draws every preview of the result, a turn too: a method may cut a turned page otherwise. */
  function drawPictures() {
    const { report } = page;
    const [shown, stored] = [choice(), choiceOf(report)];
    const changes = differences(shown, stored);
    const run = report.seconds; // another run of a batch may have another scan
    const recropped = "corners" in changes && { corners: shown.corners };
    drawImage({ preview: Object.keys(changes).length && shown, turn: shown.turn, plan: report.recipe, run });
    drawScan({
      preview: recropped,
      turn: recropped ? 0 : stored.turn,
      geometry: geometryOf(report.recipe),
      run,
    });
    view.showAs(shown.turn, Boolean(recropped));
  }

  function draw() {
    const { weight } = choice();
    const saving = page.activity.saving.includes("image");
    const isChanged = Object.keys(page.previewed).length > 0;
    if (crop.isOpen()) crop.draw();
    else drawPictures();
    drawState({ stage: isChanged ? "Preview, not saved" : saving ? "Saving" : "In use", ...choice() });
    [slider.value, slider.ariaValueText] = [weight, weightInWords(weight)];
    discard.disabled = !isChanged;
    accept.disabled = !isChanged || (view.result.hasFailed && !crop.isOpen()); // nobody accepts it unseen
    [undo.hidden, undo.disabled] = [!page.report.override, saving];
  }

  function pickTrial(trial) {
    const { recipe } = page.report.trials[trial];
    if (recipe !== page.report.recipe)
      return change({ trial, recipe: recipeOf(recipe), weight: weightOf(recipe) });
    const { turn, corners } = choice();
    change({ ...choiceOf(page.report), turn, corners });
  }

  onKeys({ l: () => nudge(-1), d: () => nudge(1), t: turn, o: crop.toggle, a: () => accept.click() }, signal);
  const node = [
    el("div", { class: "weight" }, el("span", {}, "Lighter"), slider, el("span", {}, "Darker")),
    state,
    el("div", { class: "row" }, accept, discard, undo),
  ];
  return { node, draw, pickTrial, closeCrop: () => crop.isOpen() && crop.toggle() };
}
