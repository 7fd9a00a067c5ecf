// The routes that the page uses. Paths are relative, so that a proxy may serve Inkwise under a prefix.

import { getJson, request, upload } from "./http.js";

const LONGEST_JOB_LIST = 1000;
const ROUTES_OF_EDITS = { corrections: "text", restored: "restore", dismissed: "dismiss" };

const jobPath = (id) => `v1/jobs/${id}`;

/** A page's key is its scan's number, and then its part if the scan was split: "3", or "3a". */
const splitKey = (key) => ({ number: parseInt(key), part: key.match(/[ab]$/)?.[0] });

const withKey = (page) => ({ ...page, key: `${page.number}${page.part ?? ""}` });

/** A `page` is its job's `id` and its `key`. */
function route({ id, key }, name, fields = {}) {
  const { number, part } = splitKey(key);
  const repeated = ([name, values]) => [values ?? []].flat().map((value) => [name, value]);
  const query = `${new URLSearchParams(Object.entries({ ...fields, part }).flatMap(repeated))}`;
  return `${jobPath(id)}/pages/${number}/${name}${query && "?"}${query}`;
}

export const resultPath = (id, format, whole) =>
  `${jobPath(id)}/result?format=${format}&allow_incomplete=${!whole}`;
export const imagePath = (page) => route(page, "image", { format: "png" });
export const scanPath = (page) => route(page, "original");
export const wholeScanPath = (page) => route(page, "scan");
export const thumbnailPath = (page) => route(page, "thumbnail");
export const previewPath = (page, choice) => route(page, "preview", choice);
export const previewScanPath = (page, choice) => route(page, "preview/original", choice);
export const restorePreviewPath = (page, box) => route(page, "restore", { box: [box] });

export const getLanguages = async (signal) =>
  (await getJson("v1/languages", { signal })).languages.map(({ code }) => code);
export const getOptions = (signal) => getJson("form/options.json", { signal });

/** `fields` is a list of names and values. With the same key, a second sending finds the first one's job. */
export function submitJob({ reference, files, fields }, { idempotencyKey, ...settings }) {
  const form = new FormData();
  for (const field of fields) form.append(...field);
  form.append("reference", reference);
  for (const file of files) form.append("file", file, file.name);
  return upload("v1/jobs", form, { headers: { "Idempotency-Key": idempotencyKey }, ...settings });
}

/** The newest `count` jobs, and whether there are older ones. */
export async function listJobs(count, signal) {
  const jobs = [];
  let next = `/v1/jobs?limit=${Math.min(count, LONGEST_JOB_LIST)}`;
  while (next && jobs.length < count) {
    const some = await getJson(`.${next}`, { signal });
    jobs.push(...some.jobs);
    next = some.next;
  }
  return { jobs, hasOlder: Boolean(next) };
}

export const getJob = (id) => getJson(jobPath(id));
export async function listPages(id) {
  const { pages } = await getJson(`${jobPath(id)}/pages?by=part`);
  return pages.map(withKey);
}
export const cancelJob = (id) => request(`${jobPath(id)}/cancel`, { method: "POST" });
export const eraseJob = (id) => request(jobPath(id), { method: "DELETE" });

export const getReport = (page) => getJson(route(page, "report"));
export const getReading = (page, signal) => getJson(route(page, "reading"), { signal });
export const acceptOverride = (page, choice) =>
  getJson(route(page, "override"), { method: "PUT", json: choice });
export const undoOverride = (page) => getJson(route(page, "override"), { method: "DELETE" });
/** `action` is "restore" or "dismiss". */
export const settleBox = (page, action, box) =>
  getJson(route(page, action), { method: "POST", json: { box } });
export const correctText = (page, corrections) =>
  getJson(route(page, "text"), { method: "PUT", json: { corrections } });
export const undoEdit = (page, kind, box) =>
  getJson(route(page, ROUTES_OF_EDITS[kind], { box: [box] }), { method: "DELETE" });
export async function findMatches(page, was, text, signal) {
  const { matches, more } = await getJson(route(page, "matches", { was, text }), { signal });
  return { matches: matches.map(withKey), more };
}
export const setVerdict = (page, verdict) =>
  getJson(route(page, "verdict"), { method: "PUT", json: verdict });
export const clearVerdict = (page) => request(route(page, "verdict"), { method: "DELETE" });
