// Numbers, languages and flags in plain words.

import { site } from "../server/site.js";
import { doubtsOf } from "../state/triage.js";
import { el } from "./dom.js";

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const listed = (things) => new Intl.ListFormat("en-GB").format(things);

export const percent = (share) => (share == null ? "–" : `${Math.round(share * 100)}%`);

export const megabytes = (bytes) => `${Math.max(0.1, bytes / 1e6).toFixed(1)} MB`;

export const moment = (time) =>
  new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export const duration = (seconds) =>
  seconds < 90 ? counted(Math.ceil(seconds / 5) * 5, "second") : counted(Math.round(seconds / 60), "minute");

const languageNames = new Intl.DisplayNames("en", { type: "language", fallback: "none" });

/** Tesseract's codes begin with an ISO 639 code, which the browser can name; frk is its own invention. */
export function languageName(code) {
  if (code.includes("+")) return code.split("+").map(languageName).join(" and ");
  const iso = code.match(/^[a-z]{3}(?=_|$)/)?.[0];
  const name = code === "frk" ? "German Fraktur" : iso && languageNames.of(iso);
  return name ? `${name} (${code})` : code;
}

export const VERDICTS = { checked: "Checked", rescan: "Rescan" };

const withCode = (text) => text.split("`").map((run, index) => (index % 2 ? el("code", {}, run) : run));

/** What a person should know of a page: its error, its flags, and what operators did to it. */
export const remarks = ({
  error,
  flags = [],
  dropped,
  overridden,
  verdict,
  document_error: lacking,
  unsaved = [],
  begun = [],
}) =>
  el(
    "ul",
    { class: "remarks" },
    [error, ...unsaved].map((message) => message && el("li", { class: "failure" }, message)),
    begun.length && el("li", { class: "doubt" }, `Not saved: ${listed(begun)}.`),
    flags.map((flag) =>
      el("li", { class: doubtsOf(flags).includes(flag) && "doubt" }, withCode(site.flags[flag] ?? flag)),
    ),
    dropped && el("li", {}, "Left out of the document."),
    overridden && el("li", { class: "chosen" }, "Set by an operator."),
    overridden && lacking && el("li", { class: "failure" }, `Not in ${lacking}`),
    verdict?.note && el("li", { class: "note" }, verdict.note),
  );
