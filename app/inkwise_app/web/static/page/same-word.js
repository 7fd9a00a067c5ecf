// Offers the last correction for the other places in the document where the same word was read.

import { findMatches } from "../server/api.js";
import { allSaved } from "../state/save-queue.js";
import { button, el, fill } from "../ui/dom.js";
import { counted } from "../ui/wording.js";

/** `isOpen(match)` tells whether one on this page is still as it was read. */
export function sameWord(page, isOpen, signal) {
  const node = el("div", { class: "same-word", role: "status" });
  let apply = null;
  let shown = Promise.resolve();

  function clear() {
    fill(node);
    apply = null;
  }

  function show({ was, text, matches, more, error }) {
    if (error)
      return (
        clear() ?? fill(node, el("p", { class: "problem" }, `Other places weren't found: ${error.message}`))
      );
    if (!matches.length) return;
    const ticks = matches.map(() => el("input", { type: "checkbox", checked: true }));
    const row = ({ key, line }, index) =>
      el("label", {}, ticks[index], el("b", {}, `Page ${key}`), el("span", { dir: "auto" }, line));
    apply = () => {
      const wanted = matches.filter(
        (match, index) => ticks[index].checked && (match.key !== page.key || isOpen(match)),
      );
      for (const [key, some] of Map.groupBy(wanted, (match) => match.key))
        page.job.page(key).correct(...some.map(({ box, text, was }) => ({ box, text, was })));
      clear();
      if (more && wanted.length) offer(was, text);
    };
    const places = `${more ? "over " : ""}${counted(matches.length, "other place")}`;
    fill(
      node,
      el(
        "details",
        {},
        el("summary", {}, `“${was}” was also read in ${places}`),
        el("div", {}, matches.map(row)),
      ),
      button(`Make it “${text}” there too`, apply, { title: "Ctrl+Enter" }),
      button("No", clear, { class: "quiet" }),
    );
  }

  function offer(was, text) {
    const found = allSaved()
      .then(() => findMatches(page, was, text, signal))
      .then(
        (news) => ({ was, text, ...news }),
        (error) => ({ error }),
      );
    // In the order asked: a later word that is nowhere else must not cancel this offer.
    shown = shown.then(() => found).then(show);
  }

  return { node, offer, apply: () => apply?.() };
}
