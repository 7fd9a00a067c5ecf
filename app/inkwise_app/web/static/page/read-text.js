// The text that was read. Doubtful words are marked, and so are those that an operator set.

import { button, el } from "../ui/dom.js";
import { counted } from "../ui/wording.js";

const DOUBTFUL_BELOW = 0.7;

export const isDoubtful = (word) => word.confidence < DOUBTFUL_BELOW;

export function readText({ lines }, viewer, corrector) {
  const words = lines.flatMap((line) => line.words);
  if (!words.length) return el("p", { class: "muted" }, "No text was read.");

  function wordNode(word) {
    const finds = { onpointerenter: () => viewer.point(word.box), onclick: () => corrector.open(word) };
    if (word.corrected) return el("ins", { title: "Set by an operator", ...finds }, word.text);
    if (!isDoubtful(word)) return el("span", finds, word.text);
    const title = `Doubtful: ${Math.round(word.confidence * 100)}% sure`;
    return el("button", { type: "button", class: "word", title, ...finds }, el("mark", {}, word.text));
  }

  function lineNode(line, index) {
    const opens = index > 0 && line.paragraph !== lines[index - 1].paragraph;
    return el(
      "p",
      { class: opens && "opens-paragraph", dir: "auto" },
      line.words.map((word, place) => [place && !word.joined && " ", wordNode(word)]),
    );
  }

  // In a script without spaces, each character is a word.
  const unit = 2 * words.filter((word) => word.joined).length > words.length ? "character" : "word";
  const doubtful = words.filter(isDoubtful).length;
  return [
    el(
      "div",
      { class: "row tally" },
      el(
        "p",
        { class: "muted" },
        `${counted(words.length, unit)}, ${doubtful || "none"} doubtful. Click one to change it.`,
      ),
      doubtful && button("Correct", corrector.start, { title: "Step through the doubtful words (W)" }),
    ),
    el("div", { class: "read-text", onpointerleave: () => viewer.point() }, lines.map(lineNode)),
  ];
}
