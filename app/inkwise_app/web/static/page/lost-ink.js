// The places where the result may lack something that the scan has: step through them, and restore them.

import { asListed, lossesOf } from "../state/losses.js";
import { geometryOf } from "../state/recipes.js";
import { button, el, say } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { counted } from "../ui/wording.js";

export function lostInk(page, view, signal) {
  let current = null; // the box on show, which stays there once it is restored
  let lastIndex = -1;
  const boxes = () => lossesOf(page.report);
  const indexOf = (box) => boxes().indexOf(asListed(page.report, box));

  function show(box) {
    [current, lastIndex] = [box, indexOf(box)];
    view.compare(box);
    draw();
  }

  function step(by) {
    // Where a restored box stood in the list, the one after it stands now.
    const hasLeft = indexOf(current) < 0;
    const from = hasLeft ? Math.max(lastIndex, 0) - (by > 0) : indexOf(current);
    if (boxes().length) show(boxes().at((from + by) % boxes().length));
  }

  const place = el("b", { role: "status" });
  const look = button("Show", () => step(1), { class: "primary", title: "Show the first (J)" });
  const back = button("‹", () => step(-1), { "aria-label": "Previous possible loss", title: "Previous (K)" });
  const forward = button("›", () => step(1), { "aria-label": "Next possible loss", title: "Next (J)" });
  const restore = button("Restore", () => page.restore(current), {
    class: "primary",
    title: "Restore it (I)",
  });
  const node = el("div", { class: "row lost-ink" }, place, look, back, forward, restore);
  const drawOutlines = whenChanged((all) => view.outlineLost(all, show), signal);
  const forgetOnMove = whenChanged(() => ([current, lastIndex] = [null, -1]), signal);

  function draw() {
    forgetOnMove(geometryOf(page.report.recipe));
    const [index, count] = [indexOf(current), boxes().length];
    drawOutlines(boxes());
    node.hidden = !count && !current;
    const kind = page.isUnrestorable(current) ? "Can't be restored:" : "Possible loss";
    if (index >= 0) say(place, `${kind} ${index + 1} of ${count}`);
    else if (current) say(place, `Restored. ${count || "None"} left`);
    else say(place, `${counted(count, "place")} may have lost ink`);
    look.hidden = Boolean(current);
    back.hidden = forward.hidden = restore.hidden = !current;
    back.disabled = forward.disabled = !count;
    restore.disabled = index < 0 || page.isMoving;
    restore.ariaBusy = page.isRestoring(current) ? "true" : null;
  }

  onKeys({ j: () => step(1), k: () => step(-1), i: () => restore.click() }, signal);
  return { node, draw };
}
