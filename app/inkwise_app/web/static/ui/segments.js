// A row of buttons of which one is pressed. Not radio buttons, which would keep the arrow keys to themselves.

import { button, el } from "./dom.js";

export function segments(label, names, pressed, onChoose) {
  const buttons = names.map((name) =>
    button(name, () => choose(name), { "aria-pressed": `${name === pressed}` }),
  );
  function choose(name) {
    for (const each of buttons) each.ariaPressed = `${each.textContent === name}`;
    onChoose(name);
  }
  return el("div", { class: "segments", role: "group", "aria-label": label }, buttons);
}
