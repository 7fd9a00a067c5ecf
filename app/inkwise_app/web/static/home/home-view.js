// The start: a new job, and the recent ones.

import { getLanguages, getOptions } from "../server/api.js";
import { el } from "../ui/dom.js";
import { recentJobs } from "./recent-jobs.js";
import { uploadForm } from "./upload-form.js";

let form = null; // outlives the view, with its files and its upload

export async function homeView(signal) {
  const [options, languages, jobs] = await Promise.all([
    getOptions(signal),
    getLanguages(signal),
    recentJobs(signal),
  ]);
  form ??= uploadForm();
  form.enter({ options, languages }, signal);
  const node = el(
    "section",
    { class: "column" },
    el("h1", {}, "The black and white that reads best"),
    el(
      "p",
      { class: "lead" },
      "Inkwise tries many versions of each page, and keeps the one that OCR reads best.",
    ),
    form.node,
    jobs,
  );
  return { title: "New job", node };
}
