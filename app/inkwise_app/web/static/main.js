// Shows the view that the address names. Leaving a view aborts its signal, which ends all that it started.

import { homeView } from "./home/home-view.js";
import { jobView } from "./job/job-view.js";
import { pageView } from "./page/page-view.js";
import { site } from "./server/site.js";
import { el, fill } from "./ui/dom.js";
import { parseLink } from "./ui/links.js";

const main = document.querySelector("main");
let visit = new AbortController();

function viewFor({ id = site.batch, number }, signal) {
  if (!id) return homeView(signal);
  return number ? pageView(id, number, signal) : jobView(id, signal);
}

const failureView = (error) => ({
  title: "Not available",
  node: el(
    "section",
    { class: "column" },
    el("h1", {}, "That can't be shown"),
    el("p", { class: "problem", role: "alert" }, error.message),
    el("a", { href: "#/" }, "Back to the start"),
  ),
});

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  main.ariaBusy = "true";
  const view = await viewFor(parseLink(location.hash), signal).catch(failureView);
  if (signal.aborted) return;
  main.ariaBusy = null;
  document.title = `${view.title} · Inkwise`;
  fill(main, view.node);
  scrollTo(0, 0);
  if (view.focus) view.focus.focus();
  else main.focus({ preventScroll: true });
}

addEventListener("hashchange", show);
// A file dropped where no view takes it would make the browser leave the page to show it.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
show();
