// The operator's choice: preview another trial or weight, then accept it; or undo an earlier choice.

import { acceptOverride, imagePath, previewPath, undoOverride } from "../server/api.js";
import { getImageUrl } from "../server/http.js";
import { site } from "../server/site.js";
import { baseOf, methodOf, weightOf, withoutWeight } from "../state/recipes.js";
import { button, el, fill } from "../ui/dom.js";
import { actionButton, announce, reportError } from "../ui/notices.js";
import { scoreMap } from "./score-map.js";

const FURTHEST_WEIGHT = 5;
const SETTLE_MILLISECONDS = 150;

const weightInWords = (weight) =>
  weight ? `${Math.abs(weight)} ${weight < 0 ? "lighter" : "darker"}` : "normal weight";

/** Draws into `image`, and calls `onStored` with the new report after a choice is accepted or undone. */
export function adjuster({ path, report, image, onStored }, signal) {
  const weightInUse = weightOf(report.recipe);
  let trial = null;
  let latest = new AbortController();
  const slider = el("input", {
    type: "range",
    min: -FURTHEST_WEIGHT,
    max: FURTHEST_WEIGHT,
    value: weightInUse,
    oninput: preview,
  });
  const state = el("p", { class: "muted recipe", role: "status" });
  const map = scoreMap(report, (recipe) => {
    [trial, slider.value] = [recipe, weightOf(recipe)];
    preview();
  });
  const choice = () => ({ recipe: withoutWeight(trial ?? report.recipe), weight: slider.valueAsNumber });
  const isChanged = () => trial !== null || slider.valueAsNumber !== weightInUse;

  const storing = (change, message) => async () => {
    const stored = await change();
    announce(message);
    onStored(stored);
  };
  const saved = site.batch ? "Saved. The batch's files are rewritten." : "Saved. Every download now uses it.";
  const accept = actionButton(
    "Accept",
    storing(() => acceptOverride(path, choice()), saved),
    { class: "primary" },
  );
  const undo = actionButton(
    "Undo override",
    storing(() => undoOverride(path), "The search's own choice is back."),
  );
  const discard = button("Discard", () => {
    [trial, slider.value] = [null, weightInUse];
    for (const input of map.querySelectorAll("input")) input.checked = false;
    preview();
  });

  async function preview() {
    latest.abort();
    const mine = (latest = new AbortController());
    const changed = isChanged();
    accept.disabled = discard.disabled = !changed;
    slider.ariaValueText = weightInWords(slider.valueAsNumber);
    const base = changed ? choice().recipe : baseOf(report.recipe);
    const summary = `${changed ? "Preview, not saved" : "In use"}: ${methodOf(base)}, ${slider.ariaValueText}`;
    fill(state, el("b", { class: changed && "unsaved" }, summary), el("code", { title: base }, base));
    image.ariaBusy = "true";
    try {
      if (changed) await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
      image.src = await getImageUrl(changed ? previewPath(path, choice()) : imagePath(path), mine.signal);
      image.ariaBusy = null;
    } catch (error) {
      if (!mine.signal.aborted) accept.disabled = true; // nobody should accept what they haven't seen
      reportError(error);
    }
  }

  function nudge(step) {
    slider.valueAsNumber += step;
    preview();
  }

  signal.addEventListener("abort", () => latest.abort());
  slider.ariaLabel = "Lighter or darker";
  preview();
  const node = [
    el("div", { class: "weight" }, el("span", {}, "Lighter"), slider, el("span", {}, "Darker")),
    state,
    el("div", { class: "row" }, accept, discard, report.override && undo),
  ];
  return { node, map, nudge, accept: () => accept.click() };
}
