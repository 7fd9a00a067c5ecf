// Requests to the server. A problem document becomes an Error with its message, and a 401 asks for the key.

import { askForKey, authorization } from "./key.js";
import { throughOutages } from "./outage.js";

const IN_FLIGHT_BYTES = 1e6;

const parsed = async (body) => JSON.parse(await body.text());

/** `send` gives `{ status, body }` with the whole body as a Blob, which is what this returns. */
async function authorized(send, settings) {
  const sentWith = authorization().Authorization;
  const { status, body } = await throughOutages(send, settings);
  if (status === 401) {
    if (sentWith === authorization().Authorization) await askForKey(); // else one was typed meanwhile
    return authorized(send, settings);
  }
  if (status < 300) return body;
  const problem = await parsed(body).catch(() => ({}));
  const message = problem.detail ?? problem.title ?? `The server answered ${status}.`;
  throw Object.assign(new Error(message), { status });
}

export function request(path, { json, method, signal, onHeaders } = {}) {
  const type = json && { "Content-Type": "application/json" };
  const options = { method, signal, body: json && JSON.stringify(json), cache: "no-store" };
  async function send() {
    try {
      const response = await fetch(path, { ...options, headers: { ...type, ...authorization() } });
      onHeaders?.(response.headers);
      return { status: response.status, body: await response.blob() };
    } catch {
      throw new Error("The connection broke off before the server had answered.");
    }
  }
  return authorized(send, { signal });
}

export const getJson = async (path, options) => parsed(await request(path, options));

/** An address for an <img>, which can't send the key itself. It is freed when `signal` aborts. */
export async function getImageUrl(path, signal) {
  const url = URL.createObjectURL(await request(path, { signal }));
  signal.addEventListener("abort", () => URL.revokeObjectURL(url));
  return url;
}

/** Gives what a PDF lacks of the PDFs that were uploaded, or null. */
export async function download(path, name) {
  let changes;
  const onHeaders = (headers) => (changes = headers.get("Inkwise-PDF-Changes"));
  const url = URL.createObjectURL(await request(path, { onHeaders }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
  return changes;
}

/**
 * POST a form, and give the JSON answer. Only XMLHttpRequest tells how much of it has been sent.
 * `signal` breaks it off only while the server can't have all of it. After that the answer is awaited.
 */
export async function upload(path, form, { headers, onProgress, signal }) {
  const broken = "The upload broke off. Is it too large, or has a file changed since it was picked?";
  const bytes = [...form.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  let mayHaveArrived = false;
  function send(resolve, reject) {
    if (!mayHaveArrived) signal.throwIfAborted();
    let sent = 0;
    const xhr = Object.assign(new XMLHttpRequest(), { responseType: "blob" });
    xhr.open("POST", path);
    for (const header of Object.entries({ ...headers, ...authorization() })) xhr.setRequestHeader(...header);
    mayHaveArrived ||= bytes < IN_FLIGHT_BYTES;
    xhr.upload.onprogress = ({ loaded, total }) => {
      // Progress is told in steps, so the next few may have gone already.
      mayHaveArrived ||= total - loaded < Math.max(IN_FLIGHT_BYTES, 4 * (loaded - sent));
      sent = loaded;
      onProgress(loaded / total);
    };
    xhr.onload = () => resolve({ status: xhr.status, body: xhr.response });
    xhr.onerror = xhr.onabort = () => reject(new Error(broken));
    signal.addEventListener("abort", () => mayHaveArrived || xhr.abort());
    xhr.send(form);
  }
  const stopped = { throwIfAborted: () => mayHaveArrived || signal.throwIfAborted() };
  return parsed(await authorized(() => new Promise(send), { signal: stopped, tries: 1 }));
}
