// Short messages at the foot of the window. An error stays until it is dismissed or no longer holds.

import { button, el } from "./dom.js";

const SECONDS_SHOWN = 4;
const area = document.getElementById("notices");
let announced = null;

/** Takes the place of the last announcement. Returns the notice, which may be removed early. */
export function announce(...message) {
  announced?.remove();
  const notice = (announced = el("p", { class: "notice", role: "status" }, el("span", {}, message)));
  area.append(notice);
  setTimeout(() => notice.remove(), SECONDS_SHOWN * 1000);
  return notice;
}

/** Returns the notice, which its owner removes once it no longer holds. */
export function warn(...message) {
  const dismiss = button("Dismiss", () => notice.remove(), { class: "quiet" });
  const notice = el("p", { class: "notice failure", role: "alert" }, el("span", {}, message), dismiss);
  area.append(notice);
  return notice;
}

/** A button for a slow action: it ignores clicks meanwhile, and reports a failure until it is pressed again. */
export function actionButton(label, subject, action, attributes) {
  const node = button(label, run, attributes);
  let failure;
  async function run() {
    if (node.ariaBusy) return;
    node.ariaBusy = "true";
    failure?.remove();
    await action().catch((error) => (failure = warn(`${subject}: ${error.message}`)));
    node.ariaBusy = null;
  }
  return node;
}
