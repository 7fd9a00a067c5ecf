// A control for any option, chosen by the option's JSON schema. `read` gives the values of its form field.

import { el } from "../ui/dom.js";
import { field, select } from "../ui/fields.js";

const WORDS = {
  txt: "Plain text",
  md: "Markdown",
  hocr: "hOCR",
  alto: "ALTO",
  ltr: "Left to right",
  rtl: "Right to left",
};
const ACRONYMS = /\b(dpi|mets|ocr|pdf|png|tiff)\b/g;

export function inWords(name) {
  const words = `${WORDS[name] ?? name}`.replaceAll("_", " ").replace(ACRONYMS, (word) => word.toUpperCase());
  return WORDS[name] ?? words[0].toUpperCase() + words.slice(1);
}

function toggle({ id, label, value }) {
  const input = el("input", { type: "checkbox", id, checked: value });
  return { node: el("label", { class: "row" }, input, label), read: () => [`${input.checked}`] };
}

function oneOf({ id, label, value, schema }) {
  const labels = schema.enum.map((each) => [each, inWords(each)]);
  const control = select(id, labels, value);
  return { node: field(label, control), read: () => [control.value] };
}

function someOf({ id, label, value, schema }) {
  const boxes = schema.items.enum.map((each) =>
    el("input", { type: "checkbox", value: each, checked: value.includes(each) }),
  );
  const labelled = boxes.map((box) => el("label", { class: "row" }, box, inWords(box.value)));
  const node = el(
    "fieldset",
    { class: "field", id },
    el("legend", {}, label),
    el("div", { class: "row" }, labelled),
  );
  // An empty field would mean the server's default, so the empty list is sent as a lone comma.
  const read = () => [boxes.flatMap((box) => (box.checked ? box.value : [])).join(",") || ","];
  return { node, read };
}

function files({ id, label }) {
  const input = el("input", { type: "file", id });
  return { node: field(label, input), read: () => [...input.files] };
}

function typed({ id, label, value, schema, required }) {
  const step = { integer: 1, number: "any" }[schema.type];
  const kind = step ? { type: "number", step, min: schema.minimum, max: schema.maximum } : { type: "text" };
  const input = el("input", { ...kind, id, required, value: `${value ?? ""}`, spellcheck: "false" });
  return { node: field(label, input), read: () => [input.value.trim()] };
}

export function optionControl(option) {
  const { schema } = option;
  if (schema.format === "binary") return files(option);
  if (schema.type === "boolean") return toggle(option);
  if (schema.enum) return oneOf(option);
  if (schema.items?.enum) return someOf(option);
  return typed(option);
}
