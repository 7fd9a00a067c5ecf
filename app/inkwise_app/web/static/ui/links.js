// The page's own addresses, which can be bookmarked.

export const HOME_LINK = "#/";
export const jobLink = (id) => `#/jobs/${id}`;
export const pageLink = (id, key) => `${jobLink(id)}/pages/${key}`;

export function parseLink(hash) {
  const [, id, key] = hash.match(/^#\/jobs\/([\w-]+)(?:\/pages\/([1-9]\d*[ab]?))?$/) ?? [];
  return { id, key };
}

/** Builds the present address's view afresh. */
export const reopen = () => dispatchEvent(new HashChangeEvent("hashchange"));

/** For an address that names no page any more, so that Back doesn't return to it. */
export function redirect(link) {
  history.replaceState(null, "", link);
  reopen();
}

/** Leaves the view at once. Setting `location.hash` would let the next key reach the page that was left. */
export function go(link) {
  history.pushState(null, "", link);
  reopen();
}
