// The scan and its black-and-white version under one divider, with zoom and outlines.

import { button, el, fill, svg } from "../ui/dom.js";

const ZOOM_STEP = 1.5;
const LARGEST_PIXEL = 8;
const MARGIN = 16;

const outline = ([x, y, width, height]) => svg("rect", { x, y, width, height });

/** Dragging with the mouse pans. A finger scrolls the stage by itself. */
function panByDragging(stage) {
  stage.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "mouse" && event.target !== stage)
      event.target.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.target.hasPointerCapture(event.pointerId)) {
      stage.scrollBy(-event.movementX, -event.movementY);
    }
  });
}

export function viewer({ width, height, sample_lines: sampleLines }, signal) {
  const after = el("img", { class: "after", alt: "The black-and-white version", draggable: "false" });
  const before = el("img", { class: "before", alt: "The scan", draggable: "false" });
  const lines = svg("g", { class: "sample-lines", hidden: true }, sampleLines.map(outline));
  const pointed = svg("g", { class: "pointed" });
  const paper = el(
    "div",
    { class: "paper" },
    after,
    before,
    svg("svg", { viewBox: `0 0 ${width} ${height}` }, lines, pointed),
  );
  const stage = el(
    "div",
    { class: "stage", tabindex: 0, role: "group", "aria-label": "The page", onscroll: divide },
    paper,
  );
  const split = el("input", {
    type: "range",
    class: "split",
    value: 50,
    "aria-label": "Before and after",
    oninput: divide,
  });
  const divider = el(
    "div",
    { class: "divider", onpointerdown: grab, onpointermove: drag },
    el("span", {}, "Scan"),
    el("span", {}, "Result"),
  );
  const level = button("", fit, { class: "quiet level", title: "Fit the page (0)" });
  let chosenZoom = null; // none: the page fits the stage, whatever the window's size

  const fittingZoom = () =>
    Math.min((stage.offsetWidth - 2 * MARGIN) / width, (stage.offsetHeight - 2 * MARGIN) / height);
  const zoom = () => chosenZoom ?? fittingZoom();

  /** The stretch of the window, left to right, in which the page can be seen. */
  function visibleSpan() {
    const [page, frame] = [paper.getBoundingClientRect(), stage.getBoundingClientRect()];
    const left = Math.max(page.left, frame.left);
    return { left, across: Math.min(page.right, frame.left + stage.clientWidth) - left, page, frame };
  }

  function divide() {
    const { left, across, page, frame } = visibleSpan();
    const x = left + (across * split.value) / 100;
    before.style.clipPath = `inset(0 ${page.right - x}px 0 0)`;
    divider.style.left = `${x - frame.left}px`;
  }

  function grab(event) {
    divider.setPointerCapture(event.pointerId);
  }

  function drag(event) {
    if (!divider.hasPointerCapture(event.pointerId)) return;
    const { left, across } = visibleSpan();
    split.value = (100 * (event.clientX - left)) / across;
    divide();
  }

  function layOut() {
    paper.style.width = `${width * zoom()}px`;
    paper.style.height = `${height * zoom()}px`;
    paper.classList.toggle("pixelated", zoom() > 1.5);
    fill(level, `${Math.round(zoom() * 100)}%`);
    divide();
  }

  function fit() {
    chosenZoom = null;
    layOut();
  }

  /** The spot under the pointer, or else in the middle, stays where it is. */
  function zoomBy(factor, pointer) {
    const { page, frame } = visibleSpan();
    const { clientX, clientY } = pointer ?? {
      clientX: frame.x + frame.width / 2,
      clientY: frame.y + frame.height / 2,
    };
    const wanted = Math.min(zoom() * factor, LARGEST_PIXEL);
    chosenZoom = wanted > fittingZoom() * 1.01 ? wanted : null;
    layOut();
    const now = paper.getBoundingClientRect();
    const growth = now.width / page.width;
    stage.scrollBy(
      now.x + (clientX - page.x) * growth - clientX,
      now.y + (clientY - page.y) * growth - clientY,
    );
  }

  function onWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return; // a pinch on a touchpad arrives with Ctrl
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), event);
  }

  const point = (box) => fill(pointed, box && outline(box));

  function zoomTo(box) {
    chosenZoom = Math.max(zoom(), Math.min(48 / box[3], (0.9 * stage.clientWidth) / box[2], LARGEST_PIXEL));
    layOut();
    point(box).firstChild.scrollIntoView({ block: "center", inline: "center" });
  }

  const resizes = new ResizeObserver(layOut);
  resizes.observe(stage);
  signal.addEventListener("abort", () => resizes.disconnect());
  stage.addEventListener("wheel", onWheel, { passive: false });
  stage.addEventListener("dblclick", (event) => (chosenZoom ? fit() : zoomBy(3, event)));
  panByDragging(stage);

  const zoomIn = () => zoomBy(ZOOM_STEP);
  const zoomOut = () => zoomBy(1 / ZOOM_STEP);
  const onchange = ({ target }) => lines.toggleAttribute("hidden", !target.checked);
  const tools = el(
    "div",
    { class: "row tools" },
    el(
      "div",
      { class: "row" },
      button("−", zoomOut, { "aria-label": "Zoom out" }),
      level,
      button("+", zoomIn, { "aria-label": "Zoom in" }),
    ),
    split,
    sampleLines.length &&
      el("label", { class: "row" }, el("input", { type: "checkbox", onchange }), "Outline sample lines"),
  );
  const node = el("div", { class: "card viewer" }, el("div", { class: "frame" }, stage, divider), tools);
  return { node, before, after, point, zoomTo, zoomIn, zoomOut, fit };
}
