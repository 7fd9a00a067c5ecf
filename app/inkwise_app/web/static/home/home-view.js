// The start: a new job, and the recent ones.

import { getLanguages, listJobs } from "../server/api.js";
import { el } from "../ui/dom.js";
import { jobLink } from "../ui/links.js";
import { counted, moment } from "../ui/wording.js";
import { uploadForm } from "./upload-form.js";

const jobRow = (job) =>
  el(
    "li",
    {},
    el(
      "a",
      { href: jobLink(job.id) },
      el("strong", {}, job.reference || job.name),
      el("span", { class: "muted" }, `${counted(job.pages_total, "page")} · ${moment(job.created_at)}`),
      el("span", { class: `status ${job.status}` }, job.status),
    ),
  );

export async function homeView(signal) {
  const languages = await getLanguages(signal);
  const jobs = await listJobs(signal);
  const node = el(
    "section",
    { class: "column" },
    el("h1", {}, "The black and white that reads best"),
    el(
      "p",
      { class: "lead" },
      "Inkwise tries many versions of each page, and keeps the one that OCR reads best.",
    ),
    uploadForm(languages, signal),
    jobs.length && [el("h2", {}, "Recent jobs"), el("ul", { class: "card jobs" }, jobs.map(jobRow))],
  );
  return { title: "New job", node };
}
