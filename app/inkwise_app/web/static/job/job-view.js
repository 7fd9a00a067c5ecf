// One job: its progress, its downloads and its sheet, kept up to date while it runs.

import { cancelJob, eraseJob, getJob, listPages, resultPath } from "../server/api.js";
import { download } from "../server/http.js";
import { site } from "../server/site.js";
import { Tour } from "../state/tour.js";
import { el, fill } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { actionButton, announce } from "../ui/notices.js";
import { onKeys } from "../ui/shortcuts.js";
import { counted, duration, moment } from "../ui/wording.js";
import { sheet } from "./sheet.js";

const POLL_MILLISECONDS = 1000;
const DOWNLOADS = [
  ["Searchable PDF", "pdf", "pdf"],
  ["TIFF", "tiff", "tif"],
  ["Everything as ZIP", "zip", "zip"],
];

const isActive = (job) => job.status === "queued" || job.status === "running";
const ended = (job) => job.pages_done + job.pages_failed;

/** Tells the seconds a page takes, from the moments at which the count was seen to rise; 0 until it has twice. */
function paceMeter(countAtStart) {
  let first, last;
  return (now) => {
    if (now > (last?.count ?? countAtStart)) last = { count: now, time: Date.now() };
    first ??= last;
    return last?.count > first?.count ? (last.time - first.time) / 1000 / (last.count - first.count) : 0;
  };
}

function standing(job, flagged, secondsLeft) {
  const total = counted(job.pages_total, "page");
  const head = {
    queued: `${total} waiting, number ${job.queue_position} in the queue`,
    running: `${ended(job)} of ${total} finished`,
    cancelled: `Cancelled after ${ended(job)} of ${total}`,
  };
  const parts = [
    head[job.status] ?? `${counted(job.pages_done, "page")} done`,
    job.pages_failed && `${job.pages_failed} failed`,
    flagged - job.pages_failed > 0 && `${flagged - job.pages_failed} flagged`,
    isActive(job) && secondsLeft && `about ${duration(secondsLeft)} left`,
    job.expires_at && `kept until ${moment(job.expires_at)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function actions(job) {
  if (site.batch) {
    const note = el("p", { class: "muted" }, "Your choices are saved into the batch's own files.");
    return el(
      "div",
      {},
      note,
      job.document_errors.map((error) => el("p", { class: "problem" }, error)),
    );
  }
  if (isActive(job)) return actionButton("Cancel", () => cancelJob(job.id));
  const whole = job.status === "done";
  const name = (job.reference || job.name).replace(/\.\w{2,4}$/, "") + (whole ? "" : " (incomplete)");
  const save = ([label, format, suffix]) =>
    actionButton(label, () => download(resultPath(job.id, format, whole), `${name}.${suffix}`));
  async function erase() {
    if (!confirm("Erase this job, with its scans and results?")) return;
    await eraseJob(job.id);
    announce("The job is erased.");
    location.hash = "#/";
  }
  return [
    job.pages_done && [
      el("span", { class: "muted" }, whole ? "Download" : "Download the finished pages"),
      DOWNLOADS.map(save),
    ],
    actionButton("Erase", erase, { class: "quiet danger" }),
  ];
}

export async function jobView(id, signal) {
  const lastSeen = Tour.of(id)?.lastSeen;
  let job = await getJob(id, signal);
  let tour = new Tour(id, await listPages(id, signal));
  const pace = paceMeter(ended(job));
  const title = job.reference || job.name;
  const pages = sheet(id, signal);
  const status = el("p", { class: "muted", role: "status" });
  const progress = el("progress", { max: job.pages_total, "aria-label": "Pages finished" });
  const review = el("a", { class: "button primary" }, "Review flagged pages");
  const buttons = el("div", { class: "row" }, actions(job));

  function draw() {
    const secondsEach = pace(ended(job));
    const text = standing(job, tour.flagged.length, secondsEach * (job.pages_total - ended(job)));
    if (text !== status.textContent) fill(status, text); // a screen reader speaks every change
    progress.hidden = !isActive(job);
    if (ended(job)) progress.value = ended(job);
    review.hidden = !tour.flagged.length;
    if (tour.flagged.length) review.href = pageLink(id, tour.flagged[0].number);
    pages.show(tour.pages);
  }

  async function refresh() {
    const latest = await getJob(id, signal);
    if (latest.status !== job.status || ended(latest) !== ended(job))
      tour = new Tour(id, await listPages(id, signal));
    job = latest;
    if (!isActive(job)) fill(buttons, actions(job));
    draw();
  }

  async function follow() {
    while (isActive(job) && !signal.aborted) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      try {
        await refresh();
      } catch (error) {
        fill(status, error.message); // a restart loses no job, so keep asking
        if (error.status === 404) return;
      }
    }
  }

  draw();
  follow();
  onKeys({ ArrowRight: () => review.hidden || review.click() }, signal);
  const heading = el("header", { class: "job-heading" }, el("div", {}, el("h1", {}, title), status), review);
  const node = el("section", { class: "job stack" }, heading, progress, buttons, pages.node);
  return { title, node, focus: lastSeen && pages.linkTo(lastSeen) };
}
