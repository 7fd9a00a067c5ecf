// The scan and its result, lined up at any zoom and turn, with outlines over both.

import { editsOf } from "../state/boxes.js";
import { choiceOf, geometryOf } from "../state/recipes.js";
import { button, el, fill, say, svg } from "../ui/dom.js";
import { comparison } from "./comparison.js";
import { Layer, markTurn } from "./layer.js";
import { Zoom } from "./zoom.js";

const OUTLINES = "outlines";
const TYPE_INCHES = 1 / 14; // of a small letter
const LOSS_MARGIN_INCHES = 1 / 60; // so that the outline of a lost stop doesn't cover it

const outline = ([x, y, width, height], margin = 0, attributes = {}) =>
  svg("rect", {
    x: x - margin,
    y: y - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
    ...attributes,
  });

function checkbox(label, onchange) {
  const input = el("input", { type: "checkbox", onchange: () => onchange(input.checked) });
  return [el("label", { class: "row" }, input, label), input];
}

export function viewer(signal) {
  const [result, scan] = [new Layer("after", "The result"), new Layer("before", "The scan")];
  const lines = svg("g", { class: "sample-lines", hidden: true });
  const [lost, pointed] = [svg("g", { class: "lost" }), svg("g", { class: "pointed" })];
  const drawn = svg("g", { class: "drawn" });
  const addition = el("img", {
    class: "addition turnable",
    alt: "What Restore would add",
    draggable: "false",
  });
  const overlay = svg("svg", { class: "turnable" }, svg("g", { id: OUTLINES }, lines, drawn, pointed, lost));
  const paper = el("div", { class: "paper" }, result.node, overlay);
  const stage = el("div", { class: "stage", tabindex: 0, role: "group", "aria-label": "The page" }, paper);
  const sides = comparison({ stage, paper, scan: scan.node, outlines: OUTLINES });
  const frame = el("div", { class: "frame" }, sides.pane, stage, sides.divider, scan.excuse, result.excuse);
  const zoom = new Zoom(stage, paper, size, layOut);
  const level = button("", zoom.fit, { class: "quiet level", title: "Fit the page (0)" });
  let report, turn;
  let found = null; // the outline of what was last zoomed to

  const asTurned = (w, h) => ((turn - choiceOf(report).turn) % 180 ? [h, w] : [w, h]);

  /** That of the picture on show, which may be another crop's. */
  function size() {
    if (!result.size) return asTurned(report.width, report.height);
    return (turn - result.turn) % 180 ? result.size.toReversed() : result.size;
  }

  function layOut() {
    const [width, height] = zoom.size().map((side) => `${side * zoom.factor}px`);
    for (const property of Object.entries({ "--width": width, "--height": height, "--turn": turn }))
      frame.style.setProperty(...property);
    frame.classList.toggle("zoomed", Boolean(zoom.chosen));
    frame.classList.toggle("pixelated", zoom.factor > 1.5);
    say(level, `${Math.round(zoom.factor * 100)}%`);
    sides.place();
  }

  function showReport(latest) {
    if (report && `${geometryOf(latest.recipe)}` !== `${geometryOf(report.recipe)}`)
      fill(pointed, (found = null));
    report = latest;
    turn ??= choiceOf(report).turn;
    for (const each of [overlay, sides.twinOutlines]) {
      each.setAttribute("viewBox", `0 0 ${report.width} ${report.height}`);
      markTurn(each, choiceOf(report).turn);
    }
    fill(
      lines,
      report.sample_lines.map((box) => outline(box)),
    );
    fill(
      drawn,
      ["erase", "pictures"].map((kind) => editsOf(report, kind).map((place) => outline(place.box))),
    );
    markTurn(addition, choiceOf(report).turn);
    layOut();
  }

  /** No outline fits a crop that is only previewed. */
  function showAs(wanted, isRecropped) {
    if (wanted === turn && isRecropped === frame.classList.contains("recropped")) return;
    frame.classList.toggle("recropped", isRecropped);
    turn = wanted;
    zoom.fit();
  }

  /** Outlines a word, and keeps it in sight. */
  function find(box, { zooms, turn: upright = 0 } = {}) {
    if (box && (zooms || zoom.chosen)) bringToMiddle(outline(box), zooms && box[upright % 180 ? 2 : 3]);
    else fill(pointed, (found = box && outline(box)));
  }

  function showAddition(url) {
    if (url) result.node.append(Object.assign(addition, { src: url }));
    else addition.remove();
  }

  function cover(surface, hint) {
    paper.append(surface);
    frame.append(hint);
  }

  function bringToMiddle(rect, typeSize) {
    fill(pointed, (found = rect));
    if (typeSize) zoom.toRead(typeSize, asTurned(rect.width.baseVal.value, rect.height.baseVal.value));
    const [box, room] = [rect.getBoundingClientRect(), stage.getBoundingClientRect()];
    stage.scrollBy(
      box.x + (box.width - room.width) / 2 - room.x,
      box.y + (box.height - room.height) / 2 - room.y,
    );
    sides.keepClearOf(rect);
    frame.scrollIntoView({ block: "nearest" });
  }

  function setBeside(isBeside) {
    besideInput.checked = isBeside;
    sides.setBeside(isBeside);
    layOut();
    found?.scrollIntoView({ block: "center", inline: "center" });
  }

  function compare(box) {
    setBeside(true);
    bringToMiddle(outline(box, report.dpi * LOSS_MARGIN_INCHES, { class: "loss" }), report.dpi * TYPE_INCHES);
  }

  function outlineLost(boxes, onPick) {
    const margin = report.dpi * LOSS_MARGIN_INCHES;
    fill(
      lost,
      boxes.map((box) => outline(box, margin, { onclick: () => onPick(box) })),
    );
  }

  const [linesLabel] = checkbox("Outline sample lines", (isOn) => lines.toggleAttribute("hidden", !isOn));
  const [besideLabel, besideInput] = checkbox("Side by side", setBeside);
  const resizes = new ResizeObserver(layOut);
  resizes.observe(stage);
  result.image.addEventListener("load", layOut);
  signal.addEventListener("abort", () => resizes.disconnect());
  const zooms = el(
    "div",
    { class: "row" },
    button("−", zoom.out, { "aria-label": "Zoom out" }),
    level,
    button("+", zoom.in, { "aria-label": "Zoom in" }),
  );
  const actions = el("div", { class: "row" });
  const tools = el("div", { class: "row tools" }, zooms, actions, sides.split, besideLabel);
  return {
    node: el("div", { class: "card viewer" }, frame, tools),
    ...{
      result,
      scan,
      zoom,
      linesLabel,
      showReport,
      showAs,
      showAddition,
      find,
      cover,
      compare,
      outlineLost,
    },
    point: (box) => fill(pointed, box ? outline(box) : found),
    zoomTo: (box, typeSize = Math.min(box[2], box[3])) => bringToMiddle(outline(box), typeSize),
    addTool: (tool) => actions.append(tool),
    addBar: (bar) => frame.after(bar),
    toggleBeside: () => setBeside(!besideInput.checked),
  };
}
