// The list of jobs, newest first, kept up to date.

import { listJobs } from "../server/api.js";
import { isActive, pagesEnded, titleOf } from "../state/job-state.js";
import { button, el, listOf, say } from "../ui/dom.js";
import { jobLink } from "../ui/links.js";
import { newestOnly, poll } from "../ui/timing.js";
import { counted, moment } from "../ui/wording.js";

const JOBS_AT_A_TIME = 20;
const SECONDS_WHILE_ACTIVE = 2;
const SECONDS_WHILE_IDLE = 4;
let count = JOBS_AT_A_TIME; // outlives the view, so that coming back from an old job finds it

function outcome(job) {
  const done = `${job.pages_done} of ${job.pages_total} done`;
  if (job.status === "running") return `Running, ${pagesEnded(job)} of ${job.pages_total}`;
  if (job.status === "cancelled" && job.pages_done) return `Cancelled, ${done}`;
  if (job.status === "failed" && job.pages_done) return `${done}, ${job.pages_failed} failed`;
  return job.status;
}

const jobRow = (job) =>
  el(
    "li",
    {},
    el(
      "a",
      { href: jobLink(job.id) },
      el("strong", {}, titleOf(job)),
      el("span", { class: "muted" }, `${counted(job.pages_total, "page")} · ${moment(job.created_at)}`),
      el("span", { class: `status ${job.status}${job.pages_done ? " in-part" : ""}` }, outcome(job)),
    ),
  );

export async function recentJobs(signal) {
  const list = el("ul", { class: "card jobs" });
  const showJobs = listOf(list, jobRow);
  const problem = el("p", { class: "problem", role: "alert" });
  const older = button("Show older jobs", () => {
    count += JOBS_AT_A_TIME;
    refresh();
  });
  const node = el("div", { class: "stack", hidden: true }, el("h2", {}, "Recent jobs"), problem, list, older);
  let isBusy = false;

  const adopt = newestOnly(({ jobs, hasOlder, error }) => {
    say(problem, error && `This may be out of date: ${error.message}`);
    node.hidden = !error && !jobs.length;
    if (error) return;
    showJobs(jobs);
    [older.hidden, isBusy] = [!hasOlder, jobs.some(isActive)];
  });
  const refresh = () => adopt(listJobs(count, signal).catch((error) => ({ error })));

  await refresh();
  poll(refresh, () => (isBusy ? SECONDS_WHILE_ACTIVE : SECONDS_WHILE_IDLE), signal);
  return node;
}
