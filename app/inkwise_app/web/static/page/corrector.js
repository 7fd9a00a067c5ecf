// Correcting the text: one word at a time, beside its crop from the scan. Only Enter or a button saves one.

import { site } from "../server/site.js";
import { editsOf, isMostlyIn } from "../state/boxes.js";
import { geometryOf } from "../state/recipes.js";
import { button, el, fill, say, singleButton } from "../ui/dom.js";
import { announce } from "../ui/notices.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { isDoubtful } from "./read-text.js";
import { sameWord } from "./same-word.js";
import { wordCrop } from "./word-crop.js";

/** `reading()` gives the page's text, or null while it is being read. */
export function corrector(page, view, { reading, closeCrop }, signal) {
  let word = null; // one of the reading's, or a box with no text yet
  let isWaiting = false; // for the reading, to show its first doubtful word
  const words = () => reading()?.lines.flatMap((line) => line.words) ?? [];
  const textOf = ({ box, text }) => page.comingText(box) ?? text;
  const typedFor = ({ box }) => page.typed.get(`${box}`);
  const isOpen = (each) => (isDoubtful(each) && page.comingText(each.box) == null) || typedFor(each);
  const indexOf = ({ box }) => words().findIndex((each) => `${each.box}` === `${box}`);
  const correctionOf = ({ box }) =>
    editsOf(page.report, "corrections").findLast((each) => isMostlyIn(box, each.box));
  const readings = () =>
    word ? [...new Set([word.text, ...(word.alternatives ?? [])])].filter(Boolean) : [];

  function show(next, { isFound } = {}) {
    closeCrop();
    [word, isWaiting, node.hidden] = [next, false, false];
    input.value = word ? (typedFor(word)?.text ?? textOf(word)) : "";
    draw();
    view.find(word?.box, { zooms: isFound, turn: reading()?.turn });
    node.scrollIntoView({ block: "nearest" });
    input.focus({ preventScroll: true });
    input.select();
  }

  function start() {
    const [typed] = page.typed.values();
    show(typed ? (words()[indexOf(typed)] ?? { box: typed.box, text: "" }) : words().find(isOpen));
    isWaiting = !reading();
    draw();
  }

  /** Round to the first again, so that none is left behind. */
  function step(by) {
    const all = words();
    const here = word ? indexOf(word) : -1;
    const after = by > 0 ? here + 1 : Math.max(0, here);
    const inTurn = [...all.slice(after), ...all.slice(0, after)];
    show(by > 0 ? inTurn.find(isOpen) : inTurn.findLast(isOpen));
  }

  function close() {
    [word, isWaiting, node.hidden] = [null, false, true];
    view.find();
  }

  function onTyping() {
    if (!word) return;
    if (input.value === textOf(word)) page.typed.delete(`${word.box}`);
    else page.typed.set(`${word.box}`, { box: word.box, text: input.value });
    page.keep();
  }

  function type(text) {
    input.value = text;
    onTyping();
    input.select();
  }

  /** A word that is entered as it was read is no longer doubtful. */
  function enter(text = input.value.trim()) {
    if (!word) return;
    if (page.isMoving) return announce("The page is being turned or cropped: wait until that is saved.");
    const { box } = word;
    const was = textOf(word);
    page.typed.delete(`${box}`);
    if (text !== was || (text && isOpen(word))) page.correct({ box, text, was });
    else page.keep();
    if (text && was && text !== was) elsewhere.offer(was, text);
    step(1);
  }

  function cycle(by) {
    const all = readings();
    if (all.length) type(all.at((all.indexOf(input.value) + by) % all.length));
  }

  function onkeydown(event) {
    const action = {
      Enter: () => (event.ctrlKey || event.metaKey ? elsewhere.apply() : enter()),
      Escape: () => (word && typedFor(word) ? type(textOf(word)) : close()),
      ArrowDown: () => cycle(1),
      ArrowUp: () => cycle(-1),
      PageDown: () => step(1),
      PageUp: () => step(-1),
    }[event.key];
    if (!action || event.isComposing) return;
    event.preventDefault();
    if (!(event.repeat && event.key === "Enter")) action();
  }

  const input = el("input", {
    type: "text",
    "aria-label": "The right word",
    maxlength: site.max_word_length,
    dir: "auto",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "next",
    oninput: onTyping,
    onkeydown,
  });
  const crop = wordCrop(page, signal);
  const elsewhere = sameWord(page, (match) => textOf(words()[indexOf(match)] ?? match) === match.was, signal);
  const [standing, others] = [el("span", { class: "muted", role: "status" }), el("div", { class: "row" })];
  const save = singleButton("Save", () => enter(), { class: "primary", title: "And go on (Enter)" });
  const remove = singleButton("Delete", () => enter(""), { title: "From the text. The image stays" });
  const undo = singleButton("Undo", () => page.takeBack("corrections", correctionOf(word).box));
  const back = button("‹", () => step(-1), { "aria-label": "Previous doubtful word", title: "Page Up" });
  const forward = button("›", () => step(1), { "aria-label": "Next doubtful word", title: "Page Down" });
  const done = button("✕", close, { class: "quiet", "aria-label": "Stop correcting", title: "Esc" });
  // The field keeps the focus under every button, or the next word would be typed as shortcuts.
  const onclick = ({ target }) =>
    target.closest("button, label, summary") && input.focus({ preventScroll: true });
  const node = el(
    "div",
    { class: "corrector", role: "group", "aria-label": "Correcting the text", hidden: true, onclick },
    crop.node,
    el("div", { class: "row entry" }, input, save, remove, undo),
    el("div", { class: "row choices" }, others, standing, back, forward, done),
    elsewhere.node,
  );
  const drawOthers = whenChanged((texts) => {
    const choice = (text) =>
      singleButton(text, () => enter(text), { dir: "auto", title: "Another reading (↓ ↑)" });
    fill(others, texts.map(choice));
  }, signal);
  const onMove = whenChanged(() => word && ([word, isWaiting] = [null, true]), signal);

  /** The word as the latest reading has it. */
  function follow() {
    if (isWaiting && reading()) return start();
    if (!word) return;
    const before = input.value;
    word = words()[indexOf(word)] ?? { box: word.box, text: "" };
    if (typedFor(word) || before === textOf(word)) return;
    input.value = textOf(word);
    input.select();
  }

  function draw() {
    onMove(geometryOf(page.report.recipe));
    if (node.hidden) return;
    follow();
    const left = words().filter(isOpen).length;
    say(standing, reading() ? `${left || "None"} doubtful` : "Reading…");
    input.placeholder = word ? (word.text ? "Empty deletes it" : "Type the word") : "";
    input.readOnly = save.disabled = !word; // not disabled, which would give the keys back to the page
    [remove.hidden, undo.hidden] = [!word?.text, !(word && correctionOf(word))];
    back.disabled = forward.disabled = !left;
    drawOthers(readings().slice(1));
    crop.draw(word?.box, reading()?.turn ?? 0);
  }

  onKeys({ w: start }, signal);
  return {
    node,
    draw,
    start,
    open: (each) => show(each, { isFound: true }),
    add: (box) => show({ box, text: "" }),
  };
}
