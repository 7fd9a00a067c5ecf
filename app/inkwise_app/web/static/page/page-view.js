// One page under review: its heading, its verdict, and its workbench once it has a result.

import { JobState } from "../state/job-state.js";
import { isFinished } from "../state/triage.js";
import { el, fileName, fill, say } from "../ui/dom.js";
import { jobLink, pageLink, redirect } from "../ui/links.js";
import { announce } from "../ui/notices.js";
import { poll, whenChanged } from "../ui/timing.js";
import { listed, remarks } from "../ui/wording.js";
import { navigation } from "./navigation.js";
import { verdictBar } from "./verdict-bar.js";
import { workbench } from "./workbench.js";

const REPORT_SECONDS = 4;
const WITHOUT_RESULT = {
  queued: "This page is waiting its turn",
  running: "This page is being worked on",
  cancelled: "This page was cancelled",
};

const explanation = (status, error) =>
  el(
    "div",
    { class: "card panel" },
    el("h2", {}, WITHOUT_RESULT[status] ?? "This page has no result"),
    remarks({ error }),
  );

export async function pageView(id, key, signal) {
  const job = JobState.of(id);
  const page = job.page(key);
  await job.load();
  // A scan that has been split is shown by its first part.
  const firstPart = () => !page.row && job.rows.find((row) => `${row.number}` === key);
  if (firstPart() && !signal.aborted) redirect(pageLink(id, firstPart().key));
  if (!page.row) throw Object.assign(new Error(`This job has no page ${key}.`), { status: 404 });
  const { source } = page.row;
  const refresh = () => page.row?.status === "done" && page.refresh();
  await refresh();
  job.tour.lastSeen = key;

  const count = el("span", { class: "muted" });
  const problem = el("p", { class: "problem", role: "alert" });
  const body = el("div", { class: "workbench" });
  const [steps, verdict] = [navigation(job, key, signal), verdictBar(page, signal)];
  let bench;
  const drawBody = whenChanged((lack, untilReplaced) => {
    bench = lack ? null : workbench(page, untilReplaced);
    fill(body, lack ? explanation(...lack) : bench.node);
  }, signal);
  const onStatus = whenChanged(() => page.report || page.problem || refresh(), signal);

  function draw() {
    if (firstPart()) return redirect(pageLink(id, firstPart().key));
    const row = page.row ?? { error: "It is no longer in the batch." };
    say(count, `Page ${key} of ${job.facts.pages_total}`);
    const trouble = job.problem ?? (page.report && row.status === "done" && page.problem);
    say(problem, trouble && `This may be out of date: ${trouble.message}`);
    steps.draw();
    verdict.node.hidden = !isFinished(row);
    if (isFinished(row)) verdict.draw();
    onStatus(row.status);
    if (row.status !== "done") drawBody([row.status, row.error]);
    else drawBody(page.report ? null : [page.problem ? "done" : "running", page.problem?.message]);
    bench?.draw();
  }

  function onLeaving() {
    page.keep({ isOnShow: false });
    const link = el("a", { href: pageLink(id, key) }, `Page ${key}`);
    if (page.begun.length) announce(link, ` still has ${listed(page.begun)} to be saved.`);
  }

  if (!signal.aborted) page.keep({ isOnShow: true });
  job.watch(draw, signal);
  signal.addEventListener("abort", onLeaving);
  poll(refresh, () => REPORT_SECONDS, signal);
  const heading = el(
    "header",
    { class: "page-heading" },
    el("a", { class: "button quiet", href: jobLink(id) }, "‹ All pages"),
    el("h1", {}, count, " ", fileName(source)),
    verdict.node,
    steps.node,
    problem,
  );
  return { title: source, node: el("section", { class: "page" }, heading, body) };
}
