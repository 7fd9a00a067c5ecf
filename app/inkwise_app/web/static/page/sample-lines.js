// The lines that the search read, cut from whichever version the viewer shows, and set upright.

import { choiceOf } from "../state/recipes.js";
import { el } from "../ui/dom.js";

const WIDEST = 1000;

function cut(canvas, image, [x, y, w, h], scale, turn) {
  const [across, down] = turn % 180 ? [h, w] : [w, h];
  const shrink = Math.min(1, WIDEST / across);
  [canvas.width, canvas.height] = [Math.ceil(across * shrink), Math.ceil(down * shrink)];
  const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate((turn * Math.PI) / 180);
  context.scale(shrink, shrink);
  context.drawImage(image, x * scale, y * scale, w * scale, h * scale, -w / 2, -h / 2, w, h);
}

export function sampleLines(report, view, signal) {
  const { image } = view.result;
  const canvases = report.sample_lines.map(() => el("canvas"));
  let upright = 0;

  function draw() {
    if (!image.complete || !image.naturalWidth || view.result.turn !== choiceOf(report).turn) return;
    report.sample_lines.forEach((box, index) => {
      const isColumn = box[3] > box[2] && upright % 180 === 0; // vertical writing is laid on its side
      cut(canvases[index], image, box, image.naturalWidth / report.width, isColumn ? 270 : upright);
    });
  }

  image.addEventListener("load", draw, { signal });
  const strips = report.sample_lines.map((box, index) =>
    el(
      "button",
      { type: "button", "aria-label": `Sample line ${index + 1}`, onclick: () => view.zoomTo(box) },
      canvases[index],
    ),
  );
  function setUpright(turn) {
    upright = turn;
    draw();
  }
  draw();
  return { node: el("div", { class: "strips" }, strips), setUpright };
}
