// Labelled controls.

import { el } from "./dom.js";

export const field = (label, control) =>
  el("div", { class: "field" }, el("label", { for: control.id }, label), control);

export function select(id, labels, chosen) {
  const option = ([value, label]) => el("option", { value, selected: value === chosen }, label);
  return el("select", { id }, labels.map(option));
}
