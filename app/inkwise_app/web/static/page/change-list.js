// What operators have done to a page, each with its own Undo.

import { editsOf } from "../state/boxes.js";
import { button, el, singleButton } from "../ui/dom.js";
import { languageName } from "../ui/wording.js";

const BOXES = {
  erase: "Erased box",
  pictures: "Picture",
  restored: "Restored box",
  dismissed: "Dismissed box",
};

function inWords({ was, text }) {
  if (!was || !text) return text ? `Added “${text}”` : `Deleted “${was}”`;
  return was === text ? `Confirmed “${text}”` : `“${was}” to “${text}”`;
}

/** Empty if there is nothing. */
export function changeList(page, view) {
  const { report } = page;
  const row = (label, undo, box) =>
    el(
      "li",
      {},
      box
        ? button(label, () => view.zoomTo(box), { class: "quiet", title: "Show it" })
        : el("span", {}, label),
      singleButton("Undo", () => page.isMoving || undo(), { "aria-label": `Undo: ${label}` }),
    );
  const rows = (kind, label) =>
    editsOf(report, kind).map((edit, index) =>
      row(label(edit, index), () => page.takeBack(kind, edit.box), edit.box),
    );
  return [
    report.edits?.lang ? [row(`Read as ${languageName(report.lang)}`, () => page.readIn(""))] : [],
    ...Object.entries(BOXES).map(([kind, name]) => rows(kind, (_, index) => `${name} ${index + 1}`)),
    rows("corrections", inWords),
  ].flat();
}
