// The places where the result may lack something that the scan has: each is restored or dismissed.

import { restorePreviewPath } from "../server/api.js";
import { getImageUrl } from "../server/http.js";
import { editsOf } from "../state/boxes.js";
import { asListed, isSameLoss, lossesOf } from "../state/losses.js";
import { geometryOf } from "../state/recipes.js";
import { button, el, say, singleButton } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { counted } from "../ui/wording.js";

export function lostInk(page, view, signal) {
  let current = null; // the box on show, which stays there once it is settled
  let lastIndex = -1;
  let addsNothing = false;
  const boxes = () => lossesOf(page.report);
  const indexOf = (box) => boxes().indexOf(asListed(page.report, box));
  const isAmong = (kind) => editsOf(page.report, kind).some((place) => isSameLoss(place.box, current));

  function show(box) {
    [current, lastIndex] = [box, indexOf(box)];
    view.compare(box);
    draw();
  }

  function step(by) {
    // Where a settled box stood in the list, the one after it stands now.
    const hasLeft = indexOf(current) < 0;
    const from = hasLeft ? Math.max(lastIndex, 0) - (by > 0) : indexOf(current);
    if (boxes().length) show(boxes().at((from + by) % boxes().length));
  }

  const place = el("b", { role: "status" });
  const offer = el("p", { class: "muted", role: "status" });
  const look = button("Show", () => step(1), { class: "primary", title: "Show the first (J)" });
  const back = button("‹", () => step(-1), { "aria-label": "Previous possible loss", title: "Previous (K)" });
  const forward = button("›", () => step(1), { "aria-label": "Next possible loss", title: "Next (J)" });
  const actions = {
    restore: singleButton("Restore", () => page.settle("restore", current), {
      class: "primary",
      title: "Put its ink back (I)",
    }),
    dismiss: singleButton("Dismiss", () => page.settle("dismiss", current), {
      title: "Nothing is lost here (X)",
    }),
  };
  const settling = el("div", { class: "row" }, offer, Object.values(actions));
  const node = el(
    "div",
    { class: "lost-ink" },
    el("div", { class: "row" }, place, look, back, forward),
    settling,
  );
  const drawOutlines = whenChanged((all) => view.outlineLost(all, show), signal);
  const forgetOnMove = whenChanged(() => ([current, lastIndex] = [null, -1]), signal);

  const drawAddition = whenChanged(async ({ box }, untilReplaced) => {
    addsNothing = false;
    view.showAddition();
    say(offer, box && "Looking for its ink…");
    if (!box) return;
    const [{ value: url, reason }] = await Promise.allSettled([
      getImageUrl(restorePreviewPath(page, box), untilReplaced),
    ]);
    if (untilReplaced.aborted) return;
    view.showAddition(url);
    say(offer, url ? "Restore adds what is green." : reason.message);
    addsNothing = reason?.status === 422;
    draw();
  }, signal);

  /** The report says what became of a box: that it is no longer listed doesn't mean that it was restored. */
  function standing(index, count) {
    if (!current) return `${counted(count, "place")} may have lost ink`;
    if (index >= 0)
      return `${isAmong("restored") ? "Still a possible loss:" : "Possible loss"} ${index + 1} of ${count}`;
    const outcome = isAmong("restored")
      ? "Restored"
      : isAmong("dismissed")
        ? "Dismissed"
        : "No longer listed";
    return `${outcome}. ${count || "None"} left`;
  }

  function draw() {
    forgetOnMove(geometryOf(page.report.recipe));
    const [index, count] = [indexOf(current), boxes().length];
    drawOutlines(boxes());
    drawAddition({ box: boxes()[index], plan: page.report.recipe });
    node.hidden = !count && !current;
    say(place, standing(index, count));
    look.hidden = Boolean(current);
    back.hidden = forward.hidden = settling.hidden = !current;
    back.disabled = forward.disabled = !count;
    for (const [action, each] of Object.entries(actions)) {
      each.disabled = index < 0 || page.isMoving || (action === "restore" && addsNothing);
      each.ariaBusy = page.comingFor(current) === action ? "true" : null;
    }
  }

  const keys = { j: () => step(1), k: () => step(-1) };
  onKeys({ ...keys, i: () => actions.restore.click(), x: () => actions.dismiss.click() }, signal);
  return { node, draw };
}
