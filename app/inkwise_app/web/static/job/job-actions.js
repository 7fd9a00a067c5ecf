// What can be done to a job as a whole: cancel, download, erase.

import { cancelJob, eraseJob, resultPath } from "../server/api.js";
import { download } from "../server/http.js";
import { withoutScanSuffix } from "../server/site.js";
import { isActive, pagesEnded } from "../state/job-state.js";
import { allSaved } from "../state/save-queue.js";
import { el } from "../ui/dom.js";
import { go, HOME_LINK } from "../ui/links.js";
import { actionButton, announce, warn } from "../ui/notices.js";
import { counted } from "../ui/wording.js";

const DOWNLOADS = [
  ["Searchable PDF", "pdf", "pdf"],
  ["TIFF", "tiff", "tif"],
  ["Everything as ZIP", "zip", "zip"],
];

export function jobActions(job) {
  async function cancel() {
    const left = counted(job.facts.pages_total - pagesEnded(job.facts), "page");
    if (!confirm(`Cancel this job, with ${left} still to do? It can't be resumed.`)) return;
    await cancelJob(job.id);
    await job.refresh();
  }

  async function erase() {
    if (!confirm("Erase this job, with its scans and results?")) return;
    await eraseJob(job.id);
    await job.refresh();
    announce("The job is erased.");
    if (erasing.isConnected) go(HOME_LINK);
  }

  if (isActive(job.facts)) return actionButton("Cancel", `${job.title} was not cancelled`, cancel);
  const whole = job.facts.status === "done";
  const name = (job.facts.title || withoutScanSuffix(job.title)) + (whole ? "" : " (incomplete)");
  const save = ([label, format, suffix]) =>
    actionButton(label, `${name}.${suffix} was not made`, async () => {
      await allSaved();
      const changes = await download(resultPath(job.id, format, whole), `${name}.${suffix}`);
      if (changes) warn(`${name}.${suffix}: ${changes}`);
    });
  const erasing = actionButton("Erase", `${job.title} was not erased`, erase, { class: "quiet danger" });
  return [
    job.facts.pages_done && [
      el("span", { class: "muted" }, whole ? "Download" : "Download the finished pages"),
      DOWNLOADS.map(save),
    ],
    erasing,
  ];
}
