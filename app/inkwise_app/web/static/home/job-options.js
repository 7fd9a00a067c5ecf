// The options of a new job, built from the server's description of them, and set to its defaults.
// Every one is sent, so that what the form shows is what applies.

import { el, say } from "../ui/dom.js";
import { languageFields } from "../ui/languages.js";
import { description } from "./description.js";
import { inWords, optionControl } from "./option-controls.js";

const LAST_LANGUAGE = "inkwise-lang";
// Any other option, also one added later, is under "More options".
const IN_FRONT = ["lang", "effort", "crop", "split", "tone", "rotate", "deskew", "dewarp", "drop_colour"];
const LABELS = {
  rotate: "Turn pages upright",
  deskew: "Straighten lines",
  dewarp: "Flatten curved pages",
  drop_colour: "Drop coloured ink",
  crop: "Crop to",
  split: "Split spreads",
  page_order: "Order of a spread's pages",
  blank: "Blank pages",
  separate: "Separator sheets",
  words: "Word list",
  text: "Text files",
  meta: "Metadata",
  multipage: "One TIFF for all pages",
  lines: "Sample lines",
  grid_w: "Windows (W)",
  grid_k: "Biases (K)",
};

/** The language is the one setting that the browser remembers, for as long as the server's default stays. */
function languageControl({ value: preset }, codes) {
  const storedAs = `${LAST_LANGUAGE}-over-${preset}`;
  const last = localStorage.getItem(storedAs);
  const isOffered = (code) => code === "auto" || codes.includes(code);
  const chosen = last?.split("+").every(isOffered) ? last : preset;
  const { node, read } = languageFields(chosen, codes, { offersAuto: true });
  for (const each of node) each.addEventListener("change", () => localStorage.setItem(storedAs, read()));
  return { node, read: () => [read()] };
}

function controlOf(option, languages) {
  const { name } = option;
  const label = LABELS[name] ?? inWords(name);
  const special = { lang: languageControl, meta: description }[name];
  const control = special?.(option, languages) ?? optionControl({ ...option, label, id: `option-${name}` });
  const shown = control.shown ?? (() => `${control.read()}`);
  return { ...option, ...control, label, shown, preset: shown() };
}

export function jobOptions({ options, languages }) {
  const controls = options.map((option) => controlOf(option, languages));
  const front = IN_FRONT.flatMap((name) => controls.filter((control) => control.name === name));
  const others = controls.filter((control) => !front.includes(control));
  const row = (isSwitch) => front.filter(({ schema }) => (schema.type === "boolean") === isSwitch);
  for (const { node, schema } of front) [node].flat()[0].title = schema.description;

  const unusual = el("span", { class: "muted" });
  function nameUnusual() {
    const set = others.filter((control) => control.set_by_server || control.shown() !== control.preset);
    say(unusual, set.length && `Set: ${set.map((control) => control.label).join(", ")}`);
  }
  nameUnusual();

  const explained = others.map(({ node, schema }) =>
    el("div", {}, node, el("small", { class: "muted" }, schema.description)),
  );
  const more = el(
    "details",
    { class: "more-options", onchange: nameUnusual },
    el("summary", {}, "More options ", unusual),
    el("div", {}, explained),
  );
  more.addEventListener("invalid", () => (more.open = true), { capture: true });
  const rows = [false, true].map((isSwitch) =>
    el(
      "div",
      { class: isSwitch ? "switches" : "settings" },
      row(isSwitch).map(({ node }) => node),
    ),
  );
  const meta = controls.find(({ name }) => name === "meta");
  return {
    node: [el("div", { class: "description" }, meta.front), rows, more],
    /** What described the last job's document is not the next one's. */
    startAfresh() {
      meta.reset();
      nameUnusual();
    },
    read: () => controls.flatMap(({ name, read }) => read().map((value) => [name, value])),
  };
}
