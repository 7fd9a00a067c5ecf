// The lines that the search read, cut from whichever version the viewer shows, and set upright.

import { choiceOf } from "../state/recipes.js";
import { el } from "../ui/dom.js";
import { cutOut } from "./cut-out.js";

/** `upright` is the turn that sets the page's text upright. */
export function sampleLines(report, view, upright, signal) {
  const { result } = view;
  const canvases = report.sample_lines.map(() => el("canvas"));

  function draw() {
    // The boxes fit no other turn or crop.
    if (result.turn !== choiceOf(report).turn || `${result.size}` !== `${[report.width, report.height]}`)
      return;
    report.sample_lines.forEach((box, index) => {
      const isColumn = box[3] > box[2] && upright % 180 === 0; // vertical writing is laid on its side
      cutOut(canvases[index], result.decoded, box, 1, isColumn ? 270 : upright);
    });
  }

  result.image.addEventListener("load", draw, { signal });
  const strips = report.sample_lines.map((box, index) =>
    el(
      "button",
      { type: "button", "aria-label": `Sample line ${index + 1}`, onclick: () => view.zoomTo(box) },
      canvases[index],
    ),
  );
  draw();
  return el("div", { class: "stack" }, view.linesLabel, el("div", { class: "strips" }, strips));
}
