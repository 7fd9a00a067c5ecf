// The form that starts a job: the drop zone, the options and the upload's progress.

import { submitJob } from "../server/api.js";
import { button, el, fill } from "../ui/dom.js";
import { jobLink } from "../ui/links.js";
import { reportError } from "../ui/notices.js";
import { counted, megabytes } from "../ui/wording.js";
import { jobOptions } from "./job-options.js";
import { fromDrop, fromInput } from "./picked-files.js";

const SKIPPED_NAMED = 3;

function describe({ name, files, skipped }) {
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const named = skipped.slice(0, SKIPPED_NAMED).join(", ") + (skipped.length > SKIPPED_NAMED ? ", …" : "");
  return [
    el("strong", {}, name ?? "No scans there"),
    files.length && el("span", {}, `${counted(files.length, "file")}, ${megabytes(bytes)}`),
    skipped.length && el("span", {}, `Not scans, so left out: ${counted(skipped.length, "file")} (${named})`),
  ];
}

export function uploadForm(languages, signal) {
  let picked, idempotencyKey;
  const options = jobOptions(languages);
  const summary = el(
    "p",
    { class: "picked", role: "status" },
    el("strong", {}, "Drop scans or a folder here"),
    el("span", {}, "TIFF, JPEG, JPEG 2000, PNG or scanned PDF"),
  );
  const start = el("button", { class: "primary", disabled: true }, "Start");
  const progress = el("progress", { hidden: true, "aria-label": "Upload" });
  const problem = el("p", { class: "problem", role: "alert", hidden: true });

  // Start pressed again after a broken connection finds the same job, unless something was changed.
  const renewKey = () => (idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join("-"));

  function pick(scans) {
    if (!progress.hidden) return;
    picked = scans;
    renewKey();
    fill(summary, describe(scans));
    problem.hidden = true;
    start.disabled = !scans.files.length;
    start.focus();
  }

  function chooser(label, kind) {
    const onchange = () => input.files.length && pick(fromInput(input));
    const input = el("input", { type: "file", hidden: true, [kind]: true, onchange });
    return [button(label, () => input.click()), input];
  }

  async function onsubmit(event) {
    event.preventDefault();
    [start.disabled, progress.hidden, problem.hidden] = [true, false, true];
    try {
      const job = await submitJob(picked, options.read(), idempotencyKey, (sent) => (progress.value = sent));
      if (!signal.aborted) location.hash = jobLink(job.id);
    } catch (error) {
      if (signal.aborted) reportError(error);
      fill(problem, error.message);
      [start.disabled, progress.hidden, problem.hidden] = [false, true, false];
    }
  }

  const choosers = el(
    "div",
    { class: "row" },
    chooser("Choose files", "multiple"),
    chooser("Choose a folder", "webkitdirectory"),
  );
  const zone = el("div", { class: "drop-zone" }, summary, choosers);
  const onDrop = (event) => fromDrop(event.dataTransfer).then(pick, reportError);
  addEventListener("dragover", () => zone.classList.add("hovered"), { signal });
  for (const type of ["dragleave", "drop"])
    addEventListener(type, () => zone.classList.remove("hovered"), { signal });
  addEventListener("drop", onDrop, { signal });
  addEventListener("beforeunload", (event) => progress.hidden || event.preventDefault(), { signal });

  const settings = [options.fields, [options.switches, start]].map((row) =>
    el("div", { class: "settings" }, row),
  );
  return el(
    "form",
    { class: "card upload", onsubmit, onchange: renewKey },
    zone,
    settings,
    progress,
    problem,
  );
}
