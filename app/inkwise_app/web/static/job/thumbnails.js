// Loads thumbnails as they come into sight, a few at a time, so that other requests find a free connection.

import { getImageUrl } from "../server/http.js";

const AT_ONCE = 2;

/** Returns a function that gives an <img> its picture from `path`, once it is near the window. */
export function thumbnailLoader(signal) {
  const paths = new Map();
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
    } catch (error) {
      image.replaceWith(`No thumbnail: ${error.message}`);
    }
    loading -= 1;
    loadMore();
  }

  return (image, path) => {
    paths.set(image, path);
    observer.observe(image);
    return image;
  };
}
