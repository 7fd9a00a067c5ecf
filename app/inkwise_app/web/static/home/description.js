// What describes one document: its title, its author and other metadata. It is not kept for the next job.

import { el } from "../ui/dom.js";
import { field } from "../ui/fields.js";

const KEY = /^[A-Za-z][\w.-]{0,63}$/;
const OWN_FIELDS = { title: "Title", author: "Author" };

function parted(entry) {
  const [key, ...value] = entry.split("=");
  return [key.trim(), value.join("=").trim()];
}

const keyOf = (entry) => parted(entry)[0].toLowerCase();

/** Of the option `meta`. The server adds its own entry for any key that a job lacks, so none may be left out. */
export function description({ value: preset, schema }) {
  const longest = schema.items.maxLength;
  const inputs = Object.keys(OWN_FIELDS).map((key) => {
    const entry = preset.find((each) => keyOf(each) === key);
    const value = entry && parted(entry)[1];
    const attributes = {
      type: "text",
      id: `meta-${key}`,
      value,
      required: Boolean(entry),
      autocomplete: "off",
    };
    return { key, entry, input: el("input", { ...attributes, oninput: check }) };
  });
  const others = preset.filter((entry) => !inputs.some((each) => each.entry === entry));
  const attributes = { id: "option-meta", rows: 2, placeholder: "shelfmark=MS 7", oninput: check };
  const area = el("textarea", attributes, others.join("\n"));

  const lines = () => area.value.split("\n").filter((line) => line.trim());
  const own = ({ key, input }) => (input.value.trim() ? [`${key}=${input.value.trim()}`] : []);
  const entries = () => [...inputs.flatMap(own), ...lines()];
  const isTooLong = (entry) => [...entry].length > longest;
  const tooLong = `This is too long: an entry has at most ${longest} characters.`;

  function problemOfLines() {
    const wrong = lines().find((line) => !KEY.test(parted(line)[0]) || !parted(line)[1]);
    if (wrong) return `“${wrong.slice(0, 40)}” is not KEY=VALUE, such as shelfmark=MS 7.`;
    const lacking = others.find((entry) => !entries().some((each) => keyOf(each) === keyOf(entry)));
    if (lacking) return `The server would add “${lacking}”: keep that line, or give it another value.`;
    if (entries().length > schema.maxItems) return `A job has at most ${schema.maxItems} entries.`;
    return lines().some(isTooLong) ? tooLong : "";
  }

  function check() {
    for (const each of inputs) {
      const isBlank = each.entry && !own(each).length;
      each.input.setCustomValidity(own(each).some(isTooLong) ? tooLong : isBlank ? "Fill this in." : "");
    }
    area.setCustomValidity(problemOfLines());
  }

  function reset() {
    for (const control of [...inputs.map(({ input }) => input), area]) control.value = control.defaultValue;
    check();
  }

  return {
    front: inputs.map(({ key, input }) => field(OWN_FIELDS[key], input)),
    node: field("Other metadata", area),
    shown: () => `${lines()}`,
    read: () => [entries().join("\n")],
    reset,
  };
}
