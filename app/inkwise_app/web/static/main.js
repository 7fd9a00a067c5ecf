// Shows the view that the address names. Leaving a view aborts its signal, which ends all that it started.

import { homeView } from "./home/home-view.js";
import { jobView } from "./job/job-view.js";
import { pageView } from "./page/page-view.js";
import { site } from "./server/site.js";
import { el, fill } from "./ui/dom.js";
import { HOME_LINK, parseLink } from "./ui/links.js";
import { holdKeys, releaseKeys } from "./ui/shortcuts.js";
import { pause } from "./ui/timing.js";

const RETRY_SECONDS = 4;
const main = document.querySelector("main");
let visit = new AbortController();

function viewFor({ id = site.batch, key }, signal) {
  if (!id) return homeView(signal);
  return key ? pageView(id, key, signal) : jobView(id, signal);
}

function failureView(error, signal) {
  const mayPass = error.status !== 404;
  if (mayPass) pause(RETRY_SECONDS).then(() => signal.aborted || show());
  const node = el(
    "section",
    { class: "column" },
    el("h1", {}, "That can't be shown"),
    el("p", { class: "problem", role: "alert" }, error.message),
    mayPass && el("p", { class: "muted" }, "This page keeps trying."),
    el("a", { href: HOME_LINK }, "Back to the start"),
  );
  return { title: "Not available", node };
}

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  main.ariaBusy = "true";
  main.inert = true; // the view that was left no longer follows the server
  holdKeys();
  const view = await viewFor(parseLink(location.hash), signal).catch((error) => failureView(error, signal));
  if (signal.aborted) return;
  [main.ariaBusy, main.inert] = [null, false];
  document.title = `${view.title} · Inkwise`;
  fill(main, view.node);
  scrollTo(0, 0);
  if (view.focus) view.focus.focus();
  else main.focus({ preventScroll: true });
  releaseKeys();
}

addEventListener("hashchange", show);
// A file dropped where no view takes it would make the browser leave the page to show it.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
show();
