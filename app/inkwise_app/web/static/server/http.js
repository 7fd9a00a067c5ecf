// Requests to the server. A problem document becomes an Error with its message, and a 401 asks for the key.

import { askForKey, authorization } from "./key.js";

const UNREACHABLE = "The server can't be reached. Is Inkwise still running?";

async function authorized(send) {
  const sentWith = authorization().Authorization;
  const response = await send();
  if (response.status === 401) {
    if (sentWith === authorization().Authorization) await askForKey(); // else one was typed meanwhile
    return authorized(send);
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? problem.title ?? `The server answered ${response.status}.`;
  throw Object.assign(new Error(message), { status: response.status });
}

export function request(path, { json, ...options } = {}) {
  const type = json && { "Content-Type": "application/json" };
  const body = json && JSON.stringify(json);
  return authorized(() =>
    fetch(path, { ...options, body, cache: "no-store", headers: { ...type, ...authorization() } }).catch(
      (error) => {
        throw error.name === "AbortError" ? error : new Error(UNREACHABLE);
      },
    ),
  );
}

export const getJson = async (path, options) => (await request(path, options)).json();

/** An address for an <img>, which can't send the key itself. It is freed when `signal` aborts. */
export async function getImageUrl(path, signal) {
  const blob = await (await request(path, { signal })).blob();
  signal.throwIfAborted();
  const url = URL.createObjectURL(blob);
  signal.addEventListener("abort", () => URL.revokeObjectURL(url));
  return url;
}

export async function download(path, name) {
  const url = URL.createObjectURL(await (await request(path)).blob());
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** POST a form. Only XMLHttpRequest tells how much of it has been sent. */
export function upload(path, form, headers, onProgress) {
  const send = (resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open("POST", path);
    for (const header of Object.entries({ ...headers, ...authorization() })) xhr.setRequestHeader(...header);
    xhr.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    xhr.onload = () => resolve(new Response(xhr.responseText, { status: xhr.status }));
    xhr.onerror = () => reject(new Error("The upload broke off. Is it too large, or has Inkwise stopped?"));
    xhr.send(form);
  };
  return authorized(() => new Promise(send));
}
