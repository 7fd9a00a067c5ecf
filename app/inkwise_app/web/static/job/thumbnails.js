// Loads thumbnails as they come into sight, a few at a time, so that other requests find a free connection.

import { getImageUrl } from "../server/http.js";
import { el } from "../ui/dom.js";
import { pause } from "../ui/timing.js";

const AT_ONCE = 2;
const RETRY_SECONDS = 20;

/** Returns a function that makes an <img>, which gets its picture from `path` once it is near the window. */
export function thumbnailLoader(signal) {
  const paths = new WeakMap();
  const inSight = new Set();
  let loading = 0;

  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) inSight[isIntersecting ? "add" : "delete"](target);
      loadMore();
    },
    { rootMargin: "400px" },
  );
  signal.addEventListener("abort", () => observer.disconnect());

  function loadMore() {
    for (const image of inSight) {
      if (loading === AT_ONCE || signal.aborted) return;
      inSight.delete(image);
      observer.unobserve(image);
      load(image);
    }
  }

  async function load(image) {
    loading += 1;
    try {
      image.src = await getImageUrl(paths.get(image), signal);
      image.nextSibling.textContent = "";
    } catch (error) {
      image.nextSibling.textContent = `No thumbnail: ${error.message}`;
      pause(RETRY_SECONDS).then(() => signal.aborted || observer.observe(image));
    }
    loading -= 1;
    loadMore();
  }

  return (path) => {
    const image = el("img", { alt: "" });
    paths.set(image, path);
    observer.observe(image);
    return [image, el("span")];
  };
}
