// One page under review, and the way to the next.

import { listPages, pagePath } from "../server/api.js";
import { Tour } from "../state/tour.js";
import { el, fill } from "../ui/dom.js";
import { jobLink, pageLink } from "../ui/links.js";
import { announce } from "../ui/notices.js";
import { onKeys } from "../ui/shortcuts.js";
import { counted, remarks } from "../ui/wording.js";
import { workbench } from "./workbench.js";

function navigation(tour, page, signal) {
  const touring = tour.flagged.length > 0;
  const kind = touring ? "flagged page" : "page";
  const inOrder = (step) => tour.neighbour(page.number, step);
  const onTour = (step) => (touring ? tour.flaggedNeighbour(page.number, step) : inOrder(step));
  const go = (target, what) =>
    target ? (location.hash = pageLink(tour.id, target.number)) : announce(`There is no ${what}.`);
  onKeys(
    {
      ArrowLeft: () => go(onTour(-1), `earlier ${kind}`),
      ArrowRight: () => go(onTour(1), `further ${kind}`),
      "Shift+ArrowLeft": () => go(inOrder(-1), "earlier page"),
      "Shift+ArrowRight": () => go(inOrder(1), "further page"),
      Escape: () => (location.hash = jobLink(tour.id)),
    },
    signal,
  );

  function arrow(step, symbol, label) {
    const target = onTour(step);
    const href = target && pageLink(tour.id, target.number);
    return el(
      "a",
      {
        class: "button",
        role: "link",
        href,
        "aria-disabled": !target && "true",
        "aria-label": label,
        title: label,
      },
      symbol,
    );
  }

  const place = tour.flagged.indexOf(page) + 1;
  const position = place
    ? `Flagged ${place} of ${tour.flagged.length}`
    : counted(tour.flagged.length, "flagged page");
  return el(
    "nav",
    { class: "row", "aria-label": "Pages" },
    touring && el("span", { class: "muted" }, position),
    arrow(-1, "←", `Previous ${kind}`),
    arrow(1, "→", `Next ${kind}`),
  );
}

export async function pageView(id, number, signal) {
  const tour = Tour.of(id)?.page(number) ? Tour.of(id) : new Tour(id, await listPages(id, signal));
  const page = tour.page(number);
  if (!page) throw new Error(`This job has no finished page ${number}.`);
  tour.lastSeen = number;

  const heading = el(
    "header",
    { class: "page-heading" },
    el("a", { class: "button quiet", href: jobLink(id) }, "‹ All pages"),
    el("h1", {}, el("span", { class: "muted" }, `Page ${number} of ${tour.pages.length}`), " ", page.source),
    navigation(tour, page, signal),
  );
  const body = el("div", { class: "workbench" });
  const explain = (error) =>
    fill(
      body,
      el(
        "div",
        { class: "card panel" },
        el("h2", {}, "This page has no result"),
        remarks({ error, flags: [] }),
      ),
    );
  if (page.status === "failed") explain(page.error);
  else await workbench(body, pagePath(id, number), signal).catch((error) => explain(error.message));
  return { title: page.source, node: el("section", { class: "page" }, heading, body) };
}
