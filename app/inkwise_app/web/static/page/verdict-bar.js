// The operator's verdict on a page, with a note.

import { site } from "../server/site.js";
import { isFinished } from "../state/triage.js";
import { button, el, say } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { VERDICTS } from "../ui/wording.js";

export function verdictBar(page, signal) {
  let isTyping = false;
  const note = el("input", {
    type: "text",
    "aria-label": "Note",
    maxlength: site.max_note_length,
    oninput: () => (isTyping = true),
    onblur: keepNote,
    onkeydown: ({ key, isComposing }) => !isComposing && ["Enter", "Escape"].includes(key) && note.blur(),
  });
  const problem = el("span", { class: "problem" });

  function judge(status) {
    if (!isFinished(page.row ?? {})) return;
    const verdict = status && { status, note: note.value.trim() };
    const isNew = verdict?.status !== page.verdict?.status || verdict?.note !== page.verdict?.note;
    isTyping = false;
    if (isNew) page.judge(verdict);
  }

  function keepNote() {
    if (isTyping && page.verdict) judge(page.verdict.status);
  }

  const buttons = Object.entries(VERDICTS).map(([status, label]) =>
    button(label, () => judge(page.verdict?.status === status ? null : status), {
      class: status,
      value: status,
      title: `${label} (${label[0]})`,
    }),
  );

  function draw() {
    const { verdict, activity } = page;
    for (const each of buttons) {
      each.ariaPressed = `${each.value === verdict?.status}`;
      each.ariaBusy = each.value === verdict?.status && activity.saving.includes("verdict") ? "true" : null;
    }
    note.disabled = !verdict;
    note.placeholder = verdict ? "Add a note (N)" : "No verdict yet";
    if (!isTyping) note.value = verdict?.note ?? "";
    say(problem, page.hasFailed("verdict") && "Not saved");
  }

  onKeys(
    { c: () => judge("checked"), r: () => judge("rescan"), u: () => judge(null), n: () => note.focus() },
    signal,
  );
  signal.addEventListener("abort", keepNote);
  addEventListener("beforeunload", (event) => isTyping && event.preventDefault(), { signal });
  const node = el(
    "div",
    { class: "row verdict-bar", role: "group", "aria-label": "Verdict" },
    problem,
    buttons,
    note,
  );
  return { node, draw };
}
