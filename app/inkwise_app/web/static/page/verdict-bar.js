// The operator's verdict on a page, with a note. A note without a verdict waits for one.

import { site } from "../server/site.js";
import { isFinished } from "../state/triage.js";
import { button, el, say } from "../ui/dom.js";
import { onKeys } from "../ui/shortcuts.js";
import { VERDICTS } from "../ui/wording.js";

export function verdictBar(page, signal) {
  const note = el("input", {
    type: "text",
    "aria-label": "Note",
    placeholder: "Note (N)",
    maxlength: site.max_note_length,
    oninput: () => page.keep({ note: note.value }),
    onblur: keepNote,
    onkeydown: ({ key, isComposing }) => !isComposing && ["Enter", "Escape"].includes(key) && note.blur(),
  });
  const problem = el("span", { class: "problem", role: "status" });

  /** When a verdict is taken back, its note stays in the field. */
  function judge(status) {
    if (!isFinished(page.row ?? {})) return;
    const text = note.value.trim();
    const verdict = status && { status, note: text };
    const isNew = verdict?.status !== page.verdict?.status || verdict?.note !== page.verdict?.note;
    page.note = verdict ? null : text || null;
    if (isNew) page.judge(verdict);
    else page.keep();
  }

  function keepNote() {
    if (page.note != null && page.verdict) judge(page.verdict.status);
  }

  const buttons = Object.entries(VERDICTS).map(([status, label]) =>
    button(label, () => judge(status), { class: status, value: status, title: `${label} (${label[0]})` }),
  );
  const clear = button("✕", () => judge(null), {
    class: "quiet",
    "aria-label": "Take the verdict back",
    title: "Take the verdict back (U)",
  });

  function draw() {
    const { verdict, activity } = page;
    for (const each of buttons) {
      each.ariaPressed = `${each.value === verdict?.status}`;
      each.ariaBusy = each.value === verdict?.status && activity.saving.includes("verdict") ? "true" : null;
    }
    clear.disabled = !verdict;
    const text = page.note ?? verdict?.note ?? "";
    if (note.value !== text) note.value = text;
    const waits = !verdict && page.note?.trim() && "The note needs a verdict";
    say(problem, page.hasFailed("verdict") ? "Not saved" : waits);
  }

  onKeys(
    { c: () => judge("checked"), r: () => judge("rescan"), u: () => judge(null), n: () => note.focus() },
    signal,
  );
  signal.addEventListener("abort", keepNote);
  const node = el(
    "div",
    { class: "row verdict-bar", role: "group", "aria-label": "Verdict" },
    problem,
    buttons,
    clear,
    note,
  );
  return { node, draw };
}
