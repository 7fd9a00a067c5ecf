// The form that starts a job: the drop zone, the files, the options and the upload's progress.

import { eraseJob, submitJob } from "../server/api.js";
import { withoutScanSuffix } from "../server/site.js";
import { titleOf } from "../state/job-state.js";
import { button, el, fill, say } from "../ui/dom.js";
import { go, HOME_LINK, jobLink } from "../ui/links.js";
import { announce, warn } from "../ui/notices.js";
import { counted, megabytes, percent } from "../ui/wording.js";
import { fileList } from "./file-list.js";
import { jobOptions } from "./job-options.js";
import { fromDrop, fromInput } from "./picked-files.js";

const SKIPPED_NAMED = 3;
const reminder = document.getElementById("unsent");

function nameOf(scans) {
  const [first, ...others] = new Set(scans.map(({ path }) => path.split("/")[0]));
  return others.length ? `${withoutScanSuffix(first)} and ${others.length} more` : first;
}

/** Only a folder's name is sent. The server names other jobs, since it knows which files it refuses. */
const referenceOf = (scans) => (scans[0].path.includes("/") ? nameOf(scans) : "");

function describe(scans, skipped) {
  const bytes = scans.reduce((sum, { file }) => sum + file.size, 0);
  const named = skipped.slice(0, SKIPPED_NAMED).join(", ") + (skipped.length > SKIPPED_NAMED ? ", …" : "");
  const invitation = skipped.length ? "No scans there" : "Drop scans or a folder here";
  const kinds = "TIFF, JPEG, JPEG 2000, PNG or scanned PDF";
  return [
    el("strong", {}, nameOf(scans) ?? invitation),
    el(
      "span",
      {},
      scans.length ? `${counted(scans.length, "file")}, ${megabytes(bytes)}. Drop more to add them.` : kinds,
    ),
    skipped.length && el("span", {}, `Not scans, so left out: ${counted(skipped.length, "file")} (${named})`),
  ];
}

export function uploadForm() {
  let options, optionsKey, idempotencyKey, warning;
  let [skipped, sending, visit] = [[], null, AbortSignal.abort()];
  const summary = el("p", { class: "picked", role: "status" });
  const start = el("button", { class: "primary" }, "Start");
  const progress = el("progress", { "aria-label": "Upload", value: 0 });
  const stop = button("Stop the upload", () => {
    sending.abort();
    draw();
  });
  const underWay = el("div", { class: "under-way" }, progress, stop);
  const problem = el("p", { class: "problem", role: "alert" });
  const settings = el("div", { class: "stack" });
  const files = fileList(() => {
    if (!files.scans().length) skipped = [];
    changed();
  });

  function draw() {
    const { length } = files.scans();
    [start.disabled, underWay.hidden, fields.disabled] = [!length, !sending, Boolean(sending)];
    stop.ariaBusy = sending?.signal.aborted ? "true" : null;
    reminder.hidden = !length || !visit.aborted;
    say(
      reminder,
      sending ? `Uploading, ${percent(progress.value)}` : `${counted(length, "file")} not sent yet`,
    );
  }

  /** Start pressed again after a broken connection finds the same job, unless something was changed. */
  function changed() {
    idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join("-");
    fill(summary, describe(files.scans(), skipped));
    fill(problem);
    draw();
  }

  async function pick(found) {
    if (sending) return announce("Nothing was added: an upload is under way.");
    const listed = await files.add(found.scans);
    if (listed) announce(`${counted(listed, "file")} already in the list, and read afresh.`);
    skipped = [...new Set([...skipped, ...found.skipped])];
    changed();
    start.focus({ preventScroll: true });
  }

  function chooser(label, kind) {
    function onchange() {
      pick(fromInput(input));
      input.value = ""; // or picking the same file again would be no change
    }
    const input = el("input", { type: "file", hidden: true, [kind]: true, onchange });
    return [button(label, () => input.click()), input];
  }

  function onProgress(sent) {
    progress.value = sent;
    draw();
  }

  function finish(job) {
    files.clear();
    options.startAfresh();
    if (visit.aborted) announce(el("a", { href: jobLink(job.id) }, titleOf(job)), " is uploaded.");
    else go(jobLink(job.id));
  }

  /** Stop came when the files had already left, so the job that they became is erased. */
  async function withdraw(job) {
    const link = el("a", { href: jobLink(job.id) }, titleOf(job));
    await eraseJob(job.id).then(
      () => announce("The upload is stopped, and the server keeps nothing of it."),
      (error) => warn(link, ` could not be stopped: ${error.message}`),
    );
    changed();
  }

  async function onsubmit(event) {
    event.preventDefault();
    const scans = files.scans();
    const order = {
      reference: referenceOf(scans),
      files: scans.map(({ file }) => file),
      fields: options.read(),
    };
    const { signal } = (sending = new AbortController());
    fill(problem);
    onProgress(0);
    try {
      const job = await submitJob(order, { idempotencyKey, onProgress, signal });
      if (signal.aborted) await withdraw(job);
      else finish(job);
    } catch (error) {
      if (!signal.aborted) fill(problem, error.message);
      if (visit.aborted && !signal.aborted)
        warning = warn(el("a", { href: HOME_LINK }, nameOf(scans)), ` was not sent: ${error.message}`);
    }
    sending = null;
    draw();
  }

  /** `offer` is the server's options and languages. Unless they have changed, the operator's settings stay. */
  function enter(offer, signal) {
    visit = signal;
    if (!sending && optionsKey !== JSON.stringify(offer)) {
      [options, optionsKey] = [jobOptions(offer), JSON.stringify(offer)];
      fill(settings, options.node);
    }
    const onDrop = (event) =>
      fromDrop(event.dataTransfer).then(pick, (error) => fill(problem, error.message));
    for (const type of ["dragover", "dragleave", "drop"])
      addEventListener(type, () => zone.classList.toggle("hovered", type === "dragover"), { signal });
    addEventListener("drop", onDrop, { signal });
    signal.addEventListener("abort", draw);
    warning?.remove();
    draw();
  }

  const choosers = [chooser("Choose files", "multiple"), chooser("Choose a folder", "webkitdirectory")];
  const zone = el("div", { class: "drop-zone" }, summary, el("div", { class: "row" }, choosers));
  const fields = el("fieldset", { class: "stack" }, zone, files.node, settings, start);
  const node = el("form", { class: "card upload", onsubmit, onchange: changed }, fields, underWay, problem);
  addEventListener("beforeunload", (event) => files.scans().length && event.preventDefault());
  changed();
  return { node, enter };
}
