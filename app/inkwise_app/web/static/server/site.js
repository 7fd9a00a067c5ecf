// What the server tells the page about itself: the flags in plain words, and the batch under review, if any.

import { getJson } from "./http.js";

export const site = await getJson("static/site.json");

/** A dot in a name needn't begin a suffix, as in "Minutes 12.1998". */
export function withoutScanSuffix(name) {
  const suffix = name.match(/(?<=.)\.[^.]*$/s)?.[0] ?? "";
  return site.scan_suffixes.includes(suffix.toLowerCase()) ? name.slice(0, -suffix.length) : name;
}
