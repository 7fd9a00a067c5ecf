// The whole scan, with the page's corners to drag. On a split scan the gutter moves both parts together.

import { wholeScanPath } from "../server/api.js";
import { getImageUrl } from "../server/http.js";
import { facingCorners, isConvex, moved, slid } from "../state/quadrilaterals.js";
import { el, fill, say, svg } from "../ui/dom.js";
import { keepTrying } from "../ui/timing.js";

const CORNER_NAMES = ["Top left", "Top right", "Bottom right", "Bottom left"];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MARGIN = 0.04; // of the scan's longer side, so that a corner on its edge can be taken hold of

const path = (points) => `M${points.join("L")}Z`;

/** `shapes(own)` gives `{ own, other }`: this page's corners, and those of its other part. */
export function cropEditor(page, { shapes, onChange, tools }, signal) {
  const { scan, geometry } = page.report;
  const [width, height] = scan.size;
  const picture = svg("image", { width, height, preserveAspectRatio: "none" });
  const [shade, own, other] = ["shade", "own", "other"].map((kind) => svg("path", { class: kind }));
  const found = svg("path", {
    class: "found",
    d: [geometry?.outline, geometry?.gutter].filter(Boolean).map(path).join(""),
  });
  const handles = svg("g");
  const onScan = svg("g", {}, picture, shade, found, other, own, handles);
  const canvas = svg("svg", { role: "group", "aria-label": "The whole scan" }, onScan);
  const problem = el("p", { class: "excuse problem", role: "alert" });
  const facing = () => (shapes().other ? facingCorners(shapes().own, shapes().other) : new Map());
  const scanPoint = (x, y) => new DOMPoint(x, y).matrixTransform(onScan.getScreenCTM().inverse());

  /** Gives a function that moves those corners, from where they are now, by a step on the screen. */
  function mover(indices) {
    const from = shapes().own;
    const move = indices.length > 1 ? slid : moved;
    return (across, down) => {
      const [origin, end] = [scanPoint(0, 0), scanPoint(across, down)];
      const to = shapes(move(from, indices, [end.x - origin.x, end.y - origin.y], scan.size));
      if (isConvex(to.own) && (!to.other || isConvex(to.other))) onChange(to.own);
    };
  }

  function handle(label, kind, indices) {
    let drag;
    const node = svg("path", {
      class: `handle ${kind}`,
      tabindex: 0,
      role: "button",
      "aria-label": label,
      onpointerdown(event) {
        node.setPointerCapture(event.pointerId);
        drag = { move: mover(indices()), x: event.clientX, y: event.clientY };
      },
      onpointermove(event) {
        if (node.hasPointerCapture(event.pointerId))
          drag.move(event.clientX - drag.x, event.clientY - drag.y);
      },
      onkeydown(event) {
        if (!ARROWS[event.key]) return;
        event.stopPropagation();
        event.preventDefault();
        mover(indices())(...ARROWS[event.key].map((step) => step * (event.shiftKey ? 20 : 2)));
      },
    });
    return node;
  }

  const gutter = handle("Gutter", "gutter", () => [...facing().keys()]);
  const corners = CORNER_NAMES.map((name, index) => handle(`${name} corner`, "corner", () => [index]));
  fill(handles, gutter, corners);

  /** `turn` is the page's whole turn, clockwise. */
  function draw(turn) {
    const now = shapes();
    const margin = MARGIN * Math.max(width, height);
    const [across, down] = (turn % 180 ? [height, width] : [width, height]).map((side) => side + 2 * margin);
    canvas.setAttribute("viewBox", `${-across / 2} ${-down / 2} ${across} ${down}`);
    onScan.setAttribute("transform", `rotate(${turn}) translate(${-width / 2} ${-height / 2})`);
    shade.setAttribute("d", `M0,0H${width}V${height}H0Z${path(now.own)}`);
    own.setAttribute("d", path(now.own));
    other.setAttribute("d", now.other ? path(now.other) : "");
    gutter.toggleAttribute("hidden", !now.other);
    if (now.other)
      gutter.setAttribute("d", `M${[...facing().keys()].map((index) => now.own[index]).join("L")}`);
    corners.forEach((node, index) => node.setAttribute("d", `M${now.own[index]}h0`));
  }

  async function load() {
    picture.setAttribute("href", await getImageUrl(wholeScanPath(page), signal));
    fill(problem);
  }
  keepTrying(load, (error) => say(problem, `The scan can't be shown: ${error.message}`), signal);

  const hint = el(
    "span",
    { class: "muted" },
    `Drag the corners${page.otherPart ? " or the gutter" : ""}, then preview or accept.`,
  );
  const node = el(
    "div",
    { class: "card viewer crop-editor" },
    el("div", { class: "frame" }, canvas, problem),
    el("div", { class: "row tools" }, hint, el("div", { class: "row" }, tools)),
  );
  return { node, draw };
}
