// The language that a page was read in, and reading it again in another.

import { getLanguages } from "../server/api.js";
import { button, el, fill } from "../ui/dom.js";
import { languageFields } from "../ui/languages.js";
import { languageName } from "../ui/wording.js";

export function pageLanguage(page, signal) {
  const { lang, likely_lang: likely } = page.report;
  const body = el("div", { class: "row" });

  function offer(codes) {
    const fields = languageFields(likely ?? lang, codes);
    fill(
      body,
      fields.node,
      button("Read again", () => page.readIn(fields.read())),
    );
  }

  const ontoggle = () =>
    node.open &&
    getLanguages(signal).then(offer, (error) => fill(body, el("p", { class: "problem" }, error.message)));
  const summary = el("summary", {}, `Read as ${languageName(lang)}`);
  const node = el("details", { class: "page-language", ontoggle }, summary, body);
  return node;
}
