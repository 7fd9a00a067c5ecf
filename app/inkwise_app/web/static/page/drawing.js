// The tools that draw a box on the page: to erase it, to keep it as a picture, or for a word that is missing.

import { button, el, say } from "../ui/dom.js";
import { announce } from "../ui/notices.js";
import { onKeys } from "../ui/shortcuts.js";

const SMALLEST_DRAG = 4; // on the screen; less is a click that slipped

export function drawing(page, view, { onWord, closeCrop }, signal) {
  const tools = [
    { label: "Erase", key: "e", aim: "what is to be white", use: (box) => page.addBox("erase", box) },
    {
      label: "Picture",
      key: "p",
      aim: "what is to keep its tones",
      use: (box) => page.addBox("pictures", box),
    },
    { label: "Add word", key: "m", aim: "the word that the text lacks", use: onWord },
  ];
  let [active, session, start] = [null, null, null];
  const band = el("div", { class: "band", hidden: true });
  const hint = el("p", { class: "hint", role: "status" });
  const surface = el(
    "div",
    {
      class: "drawing",
      hidden: true,
      onpointerdown,
      onpointermove,
      onpointerup,
      onpointercancel: () => choose(null),
    },
    band,
  );

  /** A box is given in the stored image's pixels, so the page must be shown as it is stored. */
  const isDisplaced = () => page.isMoving || "turn" in page.previewed || "corners" in page.previewed;

  function choose(tool) {
    if (tool && isDisplaced())
      return announce("First accept or discard the turn or the crop, and let it be saved.");
    if (tool) closeCrop();
    session?.abort();
    [active, session, start, band.hidden, surface.hidden] = [tool, new AbortController(), null, true, !tool];
    for (const each of tools) each.node.ariaPressed = `${each === tool}`;
    say(hint, tool && `Drag a box around ${tool.aim}.`);
    if (tool) onKeys({ Escape: () => choose(null) }, AbortSignal.any([signal, session.signal]));
  }

  /** As shares of the page's width and height. */
  function pointOf({ clientX, clientY }) {
    const { x, y, width, height } = surface.getBoundingClientRect();
    return [(clientX - x) / width, (clientY - y) / height].map((share) => Math.max(0, Math.min(1, share)));
  }

  function spanned(event) {
    const end = pointOf(event);
    const lesser = start.map((share, axis) => Math.min(share, end[axis]));
    return [...lesser, ...start.map((share, axis) => Math.abs(share - end[axis]))];
  }

  function onpointerdown(event) {
    event.stopPropagation(); // or the stage would pan
    event.preventDefault();
    if (!event.isPrimary || event.button) return;
    surface.setPointerCapture(event.pointerId);
    start = pointOf(event);
  }

  function onpointermove(event) {
    event.stopPropagation();
    if (!start || !event.isPrimary) return;
    const [left, top, width, height] = spanned(event).map((share) => `${100 * share}%`);
    Object.assign(band.style, { left, top, width, height });
    band.hidden = false;
  }

  function onpointerup(event) {
    if (!start || !event.isPrimary) return;
    const [shares, tool] = [spanned(event), active];
    const isBox =
      Math.min(shares[2] * surface.offsetWidth, shares[3] * surface.offsetHeight) >= SMALLEST_DRAG;
    choose(isBox ? null : tool);
    const size = [page.report.width, page.report.height];
    if (isBox)
      tool.use(shares.map((share, index) => Math.max(index >> 1, Math.round(share * size[index % 2]))));
  }

  for (const tool of tools) {
    const toggle = () => choose(active === tool ? null : tool);
    const title = `Draw a box around ${tool.aim} (${tool.key.toUpperCase()})`;
    view.addTool((tool.node = button(tool.label, toggle, { title, "aria-pressed": "false" })));
    onKeys({ [tool.key]: toggle }, signal);
  }
  view.cover(surface, hint);
  return { draw: () => active && isDisplaced() && choose(null) };
}
