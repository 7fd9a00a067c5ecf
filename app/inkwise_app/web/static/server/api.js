// The routes that the page uses. Paths are relative, so that a proxy may serve Inkwise under a prefix.

import { getJson, request, upload } from "./http.js";

const RECENT_JOBS = 20;

const jobPath = (id) => `v1/jobs/${id}`;
export const pagePath = (id, number) => `${jobPath(id)}/pages/${number}`;
export const resultPath = (id, format, whole) =>
  `${jobPath(id)}/result?format=${format}&allow_incomplete=${!whole}`;
export const imagePath = (page) => `${page}/image?format=png`;
export const previewPath = (page, choice) => `${page}/preview?${new URLSearchParams(choice)}`;

export async function getLanguages(signal) {
  const { languages, default: preset } = await getJson("v1/languages", { signal });
  return { codes: languages.map(({ code }) => code), preset };
}

export async function submitJob({ name, files }, options, idempotencyKey, onProgress) {
  const form = new FormData();
  for (const field of Object.entries(options)) form.set(...field);
  form.set("text", "txt");
  form.set("reference", name);
  for (const file of files) form.append("file", file, file.name);
  return (await upload("v1/jobs", form, { "Idempotency-Key": idempotencyKey }, onProgress)).json();
}

export const listJobs = async (signal) => (await getJson(`v1/jobs?limit=${RECENT_JOBS}`, { signal })).jobs;
export const getJob = (id, signal) => getJson(jobPath(id), { signal });
export const listPages = async (id, signal) => (await getJson(`${jobPath(id)}/pages`, { signal })).pages;
export const cancelJob = (id) => request(`${jobPath(id)}/cancel`, { method: "POST" });
export const eraseJob = (id) => request(jobPath(id), { method: "DELETE" });
export const acceptOverride = (page, choice) => getJson(`${page}/override`, { method: "PUT", json: choice });
export const undoOverride = (page) => getJson(`${page}/override`, { method: "DELETE" });
