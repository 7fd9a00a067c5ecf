// The options of a new job. One that is left alone is not sent, so the server's default holds.

import { el } from "../ui/dom.js";
import { languageName } from "../ui/wording.js";

const LAST_LANGUAGE = "inkwise-lang";
const EFFORTS = { "": "Server's default", fast: "Fast", standard: "Standard", best: "Best" };
const SWITCHES = {
  rotate: "Turn pages upright",
  deskew: "Straighten lines",
  drop_colour: "Drop coloured ink",
};

function select(id, labels, chosen) {
  const option = ([value, label]) => el("option", { value, selected: value === chosen }, label);
  return el("select", { id }, Object.entries(labels).map(option));
}

const field = (label, control) =>
  el("div", { class: "field" }, el("label", { for: control.id }, label), control);

const named = (codes) => Object.fromEntries(codes.filter(Boolean).map((code) => [code, languageName(code)]));

export function jobOptions({ codes, preset }) {
  const last = localStorage.getItem(LAST_LANGUAGE);
  const [first, ...others] = (last?.split("+").every((code) => codes.includes(code)) ? last : preset).split(
    "+",
  );
  const second = others.join("+"); // the server's default may join more than two
  const main = select("language", named(codes), first);
  const extra = select("other-language", { "": "None", ...named([...codes, second]) }, second);
  const effort = select("effort", EFFORTS, "");
  const switches = Object.keys(SWITCHES).map((name) => el("input", { type: "checkbox", name }));

  function read() {
    const lang = [...new Set([main.value, extra.value])].filter(Boolean).join("+");
    localStorage.setItem(LAST_LANGUAGE, lang);
    const switchedOn = switches.filter((input) => input.checked).map((input) => [input.name, "true"]);
    return { lang, effort: effort.value, ...Object.fromEntries(switchedOn) };
  }

  return {
    fields: [field("Language", main), field("Also contains", extra), field("Effort", effort)],
    switches: switches.map((input) => el("label", { class: "row" }, input, SWITCHES[input.name])),
    read,
  };
}
