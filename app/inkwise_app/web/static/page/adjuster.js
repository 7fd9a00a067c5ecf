// The operator's choice: preview another trial, weight, turn or crop, then accept it; or undo an earlier choice.

import { imagePath, previewPath } from "../server/api.js";
import { choiceOf, methodOf, recipeOf, weightOf } from "../state/recipes.js";
import { button, el, fill } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { cropping, undoGutter } from "./cropping.js";

const FURTHEST_WEIGHT = 5;
const SETTLE_SECONDS = 0.15;
const TURNS = { 90: "turned right", 180: "turned over", 270: "turned left" };

const weightInWords = (weight) =>
  weight ? `${Math.abs(weight)} ${weight < 0 ? "lighter" : "darker"}` : "normal weight";
const looksAlike = (a, b) => a.recipe === b.recipe && a.weight === b.weight;

export function adjuster(page, view, signal) {
  let draft = {}; // what the operator has changed since the last Accept
  let pickedTrial = null;
  const choice = () => ({ ...page.choice, ...draft, corners: crop.corners() || page.choice.corners });
  const isChanged = () => JSON.stringify(choice()) !== JSON.stringify(page.choice);

  function change(fields) {
    draft = { ...draft, ...fields };
    draw();
  }

  function dropDraft() {
    draft = {};
    crop.forget();
    if (pickedTrial) pickedTrial.checked = false;
  }

  function onAccept() {
    const [chosen, acceptOtherPart] = [choice(), crop.otherPartsShare()];
    dropDraft();
    crop.close();
    page.accept(chosen);
    acceptOtherPart?.();
  }

  const afterDroppingDraft = (action) => () => {
    dropDraft();
    action();
  };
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
  const discard = button("Discard", afterDroppingDraft(draw));
  const undo = button(
    "Undo override",
    afterDroppingDraft(() => {
      undoGutter(page);
      page.undo();
    }),
  );
  view.addTool(button("Turn", turn, { title: "A quarter turn to the right (T)" }));
  const crop = cropping(page, view, { onChange: draw, turn }, signal);
  if (page.report.scan)
    view.addTool(button("Crop", crop.toggle, { title: "The page's outline on the scan (O)" }));

  const drawImage = whenChanged(({ preview }, untilReplaced) => {
    const { turn, corners } = choiceOf(page.report);
    const path = preview ? previewPath(page, { ...preview, turn, corners }) : imagePath(page);
    view.result.load(path, turn, untilReplaced, { settle: preview ? SETTLE_SECONDS : 0, onChange: draw });
  }, signal);
  const drawState = whenChanged(({ stage, recipe, weight, turn, corners }) => {
    const words = [methodOf(recipe), weightInWords(weight), TURNS[turn], corners && "cropped"]
      .filter(Boolean)
      .join(", ");
    const summary = el("b", { class: stage !== "In use" && "unsaved" }, `${stage}: ${words}`);
    fill(state, summary, el("code", { title: recipe }, recipe));
  }, signal);

  function draw() {
    const { recipe, weight, turn } = choice();
    const saving = page.activity.saving.includes("image");
    // A turn needs no new picture: the viewer turns the one that it has.
    const preview = !looksAlike(choice(), choiceOf(page.report)) && { recipe, weight };
    drawImage({ preview, plan: page.report.recipe, run: page.report.seconds });
    view.turnTo(turn);
    crop.draw(turn);
    drawState({
      stage: isChanged() ? "Preview, not saved" : saving ? "Saving" : "In use",
      ...choice(),
    });
    [slider.value, slider.ariaValueText] = [weight, weightInWords(weight)];
    discard.disabled = !isChanged();
    accept.disabled = !isChanged() || view.result.hasFailed; // nobody should accept what they can't see
    [undo.hidden, undo.disabled] = [!page.report.override, saving];
  }

  function pickTrial(recipe, input) {
    pickedTrial = input;
    change({ recipe: recipeOf(recipe), weight: weightOf(recipe) });
  }

  onKeys({ l: () => nudge(-1), d: () => nudge(1), t: turn, o: crop.toggle, a: () => accept.click() }, signal);
  const node = [
    el("div", { class: "weight" }, el("span", {}, "Lighter"), slider, el("span", {}, "Darker")),
    state,
    el("div", { class: "row" }, accept, discard, undo),
  ];
  return { node, draw, pickTrial };
}
