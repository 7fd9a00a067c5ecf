// The lines that the search read, cut from whichever version the viewer shows.

import { el } from "../ui/dom.js";

const WIDEST = 1000;

export function sampleLines(report, viewer) {
  const strips = report.sample_lines.map((box, index) => {
    const shrink = Math.min(1, WIDEST / box[2]);
    const canvas = el("canvas", { width: Math.ceil(box[2] * shrink), height: Math.ceil(box[3] * shrink) });
    viewer.after.addEventListener("load", () => {
      const scale = viewer.after.naturalWidth / report.width;
      const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
      context.drawImage(
        viewer.after,
        ...box.map((value) => value * scale),
        0,
        0,
        canvas.width,
        canvas.height,
      );
    });
    return el(
      "button",
      { type: "button", "aria-label": `Sample line ${index + 1}`, onclick: () => viewer.zoomTo(box) },
      canvas,
    );
  });
  return el("div", { class: "strips" }, strips);
}
