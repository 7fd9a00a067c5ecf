// One job: its progress, its downloads and its sheet.

import { site } from "../server/site.js";
import { isActive, JobState, pagesEnded } from "../state/job-state.js";
import { isFlagged } from "../state/triage.js";
import { el, fill, say } from "../ui/dom.js";
import { go, pageLink } from "../ui/links.js";
import { onKeys } from "../ui/shortcuts.js";
import { whenChanged } from "../ui/timing.js";
import { counted, duration, moment } from "../ui/wording.js";
import { jobActions } from "./job-actions.js";
import { sheet } from "./sheet.js";

/** Tells the seconds a page takes, from the moments at which the count was seen to rise; 0 until it has twice. */
function paceMeter(countAtStart) {
  let first, last;
  return (now) => {
    if (now > (last?.count ?? countAtStart)) last = { count: now, time: Date.now() };
    first ??= last;
    return last?.count > first?.count ? (last.time - first.time) / 1000 / (last.count - first.count) : 0;
  };
}

function standing({ facts, rows }, secondsLeft) {
  const total = counted(facts.pages_total, "page");
  const head = {
    queued: `${total} waiting, number ${facts.queue_position} in the queue`,
    running: `${pagesEnded(facts)} of ${total} finished`,
    cancelled: `Cancelled after ${pagesEnded(facts)} of ${total}`,
  };
  const tally = (test, words) => rows.some(test) && `${rows.filter(test).length} ${words}`;
  const parts = [
    head[facts.status] ?? `${counted(facts.pages_done, "page")} done`,
    facts.pages_failed && `${facts.pages_failed} failed`,
    tally((row) => row.status === "done" && isFlagged(row), "flagged"),
    tally((row) => row.verdict?.status === "checked", "checked"),
    tally((row) => row.verdict?.status === "rescan", "to rescan"),
    isActive(facts) && secondsLeft && `about ${duration(secondsLeft)} left`,
    facts.expires_at && `kept until ${moment(facts.expires_at)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

const batchNotes = (errors) =>
  el(
    "div",
    {},
    el("p", { class: "muted" }, "Your choices are saved into the batch's own files."),
    errors.map((error) => el("p", { class: "problem" }, error)),
  );

export async function jobView(id, signal) {
  const job = JobState.of(id);
  await job.load();
  const pace = paceMeter(pagesEnded(job.facts));
  const pages = sheet(job, signal);
  const status = el("p", { class: "muted", role: "status" });
  const problem = el("p", { class: "problem", role: "alert" });
  const progress = el("progress", { max: job.facts.pages_total, "aria-label": "Pages finished" });
  const review = el("a", { class: "button primary" });
  const buttons = el("div", { class: "row" });
  const drawButtons = whenChanged(
    () => fill(buttons, site.batch ? batchNotes(job.facts.document_errors) : jobActions(job)),
    signal,
  );

  function draw() {
    const { facts, tour } = job;
    const ended = pagesEnded(facts);
    say(status, standing(job, pace(ended) * (facts.pages_total - ended)));
    say(problem, job.problem && `This may be out of date: ${job.problem.message}`);
    progress.hidden = !isActive(facts);
    if (ended) progress.value = ended;
    tour.restart();
    review.hidden = !tour.stops.length;
    if (tour.stops.length) review.href = pageLink(id, tour.stops[0]);
    say(review, `Review ${tour.kind} pages`);
    drawButtons(isActive(facts) || facts);
    pages.draw();
  }

  job.watch(draw, signal);
  onKeys({ ArrowRight: () => review.hidden || go(review.hash) }, signal);
  const heading = el(
    "header",
    { class: "job-heading" },
    el("div", {}, el("h1", {}, job.title), status, problem),
    review,
  );
  const node = el("section", { class: "job stack" }, heading, progress, buttons, pages.node);
  return { title: job.title, node, focus: pages.linkTo(job.tour.lastSeen) };
}
