// Short messages at the foot of the window. Errors stay until they are dismissed.

import { button, el, fill } from "./dom.js";

const SECONDS_SHOWN = 4;
const area = document.getElementById("notices");

export function announce(message) {
  const notice = el("p", { class: "notice", role: "status" }, message);
  fill(area, notice);
  setTimeout(() => notice.remove(), SECONDS_SHOWN * 1000);
}

export function reportError(error) {
  if (error.name === "AbortError") return; // the operator has moved on
  const dismiss = button("Dismiss", () => fill(area), { class: "quiet" });
  fill(area, el("p", { class: "notice failure", role: "alert" }, el("span", {}, error.message), dismiss));
}

/** A button for a slow action: it ignores clicks meanwhile, and reports a failure. */
export function actionButton(label, action, attributes) {
  const node = button(label, run, attributes);
  async function run() {
    if (node.ariaBusy) return;
    node.ariaBusy = "true";
    await action().catch(reportError);
    node.ariaBusy = null;
  }
  return node;
}
