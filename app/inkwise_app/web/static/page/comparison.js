// Where the scan is shown: over the result and left of a divider, or beside it in a pane that follows the stage.

import { el, svg } from "../ui/dom.js";
import { panByDragging } from "./zoom.js";

const CLEARANCE = 24;

/** `outlines` is the id of the marks on the paper, which the pane repeats. */
export function comparison({ stage, paper, scan, outlines }) {
  const twinOutlines = svg("svg", { class: "turnable" }, svg("use", { href: `#${outlines}` }));
  const twin = el("div", { class: "twin" }, twinOutlines);
  const pane = el("div", { class: "pane", hidden: true }, twin);
  const split = el("input", {
    type: "range",
    class: "split",
    value: 50,
    "aria-label": "Before and after",
    oninput: place,
  });
  const divider = el(
    "div",
    {
      class: "divider",
      onpointerdown: (event) => divider.setPointerCapture(event.pointerId),
      onpointermove: drag,
    },
    el("span", {}, "Scan"),
    el("span", {}, "Result"),
  );

  /** The stretch of the window, left to right, in which the page can be seen. */
  function visibleSpan() {
    const [page, frame] = [paper.getBoundingClientRect(), stage.getBoundingClientRect()];
    const left = Math.max(page.left, frame.left);
    return { left, across: Math.min(page.right, frame.left + stage.clientWidth) - left, page, frame };
  }

  function place() {
    const { left, across, page, frame } = visibleSpan();
    const x = left + (across * split.value) / 100;
    scan.style.clipPath = pane.hidden ? `inset(0 ${page.right - x}px 0 0)` : "";
    divider.style.left = pane.hidden ? `${x - frame.left}px` : "50%";
    twin.style.translate = `${page.left - frame.left}px ${page.top - frame.top}px`;
  }

  function divideAt(x) {
    const { left, across } = visibleSpan();
    split.value = (100 * (x - left)) / across;
    place();
  }

  function drag(event) {
    if (pane.hidden && divider.hasPointerCapture(event.pointerId)) divideAt(event.clientX);
  }

  function setBeside(isBeside) {
    [pane.hidden, split.disabled] = [!isBeside, isBeside];
    if (isBeside) twin.prepend(scan);
    else paper.firstChild.after(scan);
  }

  /** Moves the divider to the left of `node`, if it crosses it. */
  function keepClearOf(node) {
    place();
    const { left, right } = node.getBoundingClientRect();
    const line = divider.getBoundingClientRect();
    if (pane.hidden && line.right > left - CLEARANCE && line.left < right + CLEARANCE)
      divideAt(left - CLEARANCE);
  }

  stage.addEventListener("scroll", place);
  pane.addEventListener("wheel", (event) => stage.scrollBy(event.deltaX, event.deltaY), { passive: true });
  panByDragging(pane, stage);
  setBeside(false);
  return { pane, divider, split, twinOutlines, place, setBeside, keepClearOf };
}
