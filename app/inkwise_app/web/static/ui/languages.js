// A language, and a second one that the pages also contain.

import { field, select } from "./fields.js";
import { languageName } from "./wording.js";

const AUTO = ["auto", "Find it from the pages"];

/** `read` gives the codes joined by +, as `chosen` is. */
export function languageFields(chosen, codes, { offersAuto } = {}) {
  const [first, ...others] = chosen.split("+");
  const second = others.join("+"); // it may join more than two
  const named = (extra) =>
    [...new Set([...codes, extra])].filter(Boolean).map((code) => [code, languageName(code)]);
  const choices = named(first === "auto" ? "" : first);
  const main = select("language", offersAuto ? [...choices, AUTO] : choices, first);
  const extra = select("other-language", [["", "None"], ...named(second)], second);
  const offerSecond = () => (extra.disabled = main.value === "auto");
  main.addEventListener("change", offerSecond);
  offerSecond();
  return {
    node: [field("Language", main), field("Also contains", extra)],
    read: () => [...new Set([main.value, !extra.disabled && extra.value])].filter(Boolean).join("+"),
  };
}
