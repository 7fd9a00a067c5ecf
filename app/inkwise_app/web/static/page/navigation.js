// The way from a page to the next, which follows the job as more pages finish.

import { isActive } from "../state/job-state.js";
import { el, say } from "../ui/dom.js";
import { go, jobLink, pageLink } from "../ui/links.js";
import { announce } from "../ui/notices.js";
import { onKeys } from "../ui/shortcuts.js";
import { counted } from "../ui/wording.js";

export function navigation(job, key, signal) {
  const { tour } = job;
  const kind = () => (tour.stops.length ? `${tour.kind} page` : "page");
  const inOrder = (step) => tour.neighbourInOrder(key, step);
  const onTour = (step) => (tour.stops.length ? tour.neighbour(key, step) : inOrder(step));
  const open = (target, what) =>
    target
      ? go(pageLink(job.id, target))
      : announce(`There is no ${what}${isActive(job.facts) ? " yet" : ""}.`);
  onKeys(
    {
      ArrowLeft: () => open(onTour(-1), `earlier ${kind()}`),
      ArrowRight: () => open(onTour(1), `further ${kind()}`),
      "Shift+ArrowLeft": () => open(inOrder(-1), "earlier page"),
      "Shift+ArrowRight": () => open(inOrder(1), "further page"),
      Escape: () => go(jobLink(job.id)),
    },
    signal,
  );

  const position = el("span", { class: "muted position" });
  const [back, forward] = ["←", "→"].map((symbol) => el("a", { class: "button", role: "link" }, symbol));

  function aim(arrow, step, label) {
    const target = onTour(step);
    if (target) arrow.href = pageLink(job.id, target);
    else arrow.removeAttribute("href");
    arrow.ariaDisabled = target ? null : "true";
    arrow.title = arrow.ariaLabel = `${label} ${kind()}`;
  }

  function draw() {
    tour.extend();
    const [place, stops] = [tour.stops.indexOf(key) + 1, tour.stops.length];
    say(position, place ? `${tour.kind} ${place} of ${stops}` : stops && counted(stops, kind()));
    aim(back, -1, "Previous");
    aim(forward, 1, "Next");
  }

  return { node: el("nav", { class: "row", "aria-label": "Pages" }, position, back, forward), draw };
}
