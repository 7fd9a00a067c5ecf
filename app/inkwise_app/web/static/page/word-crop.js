// One word as the scan shows it, with a little of its line.

import { scanPath } from "../server/api.js";
import { geometryOf } from "../state/recipes.js";
import { el } from "../ui/dom.js";
import { whenChanged } from "../ui/timing.js";
import { cutOut } from "./cut-out.js";
import { Layer } from "./layer.js";

const HEIGHT = 160; // of the canvas, which is drawn at about half of that

export function wordCrop(page, signal) {
  // Not the viewer's, which may show another crop.
  const scan = new Layer("word", "The scan");
  const canvas = el("canvas", { role: "img", "aria-label": "The word on the scan" });
  let shown;
  const load = whenChanged(
    (_, untilReplaced) => scan.load(scanPath(page), 0, untilReplaced, { onChange: () => draw(...shown) }),
    signal,
  );

  /** `turn` sets the page's text upright. */
  function draw(box, turn) {
    shown = [box, turn];
    load([geometryOf(page.report.recipe), page.report.seconds]);
    canvas.width = 0;
    if (!box || !scan.size || scan.image.ariaBusy) return;
    const [x, y, w, h] = box;
    const height = Math.max(turn % 180 ? w : h, page.report.dpi / 20); // a comma is shown with its letters
    const [across, down] = turn % 180 ? [height / 2, 3 * height] : [3 * height, height / 2];
    const around = [x - across, y - down, w + 2 * across, h + 2 * down];
    const scale = scan.size[0] / page.report.width;
    const context = cutOut(canvas, scan.decoded, around, scale, turn, HEIGHT / (2 * height));
    const margin = height / 8;
    Object.assign(context, { strokeStyle: "#d97a00", lineWidth: height / 20 });
    context.strokeRect(x - margin, y - margin, w + 2 * margin, h + 2 * margin);
  }

  return { node: el("div", { class: "word-crop" }, canvas, scan.excuse), draw };
}
