// Work that is begun and not saved stays with its page. The masthead leads back to it, and closing the tab asks.

import { say } from "../ui/dom.js";
import { pageLink } from "../ui/links.js";
import { counted } from "../ui/wording.js";

const reminder = document.getElementById("unsaved");
const pages = new Set();

/** After any change to what a page holds unsaved, or to whether it is on show. */
export function trackUnsaved(page) {
  pages[page.begun.length ? "add" : "delete"](page);
  const left = [...pages].filter((each) => !each.isOnShow);
  reminder.hidden = !left.length;
  if (left.length) reminder.href = pageLink(left[0].id, left[0].key);
  say(reminder, `Unsaved work on ${counted(left.length, "page")}`);
}

addEventListener("beforeunload", (event) => pages.size && event.preventDefault());
