// The page's own addresses, which can be bookmarked.

export const HOME_LINK = "#/";
export const jobLink = (id) => `#/jobs/${id}`;
export const pageLink = (id, number) => `${jobLink(id)}/pages/${number}`;

export function parseLink(hash) {
  const [, id, number] = hash.match(/^#\/jobs\/([\w-]+)(?:\/pages\/(\d+))?$/) ?? [];
  return { id, number: Number(number) };
}

/** Builds the present address's view afresh. */
export const reopen = () => dispatchEvent(new HashChangeEvent("hashchange"));

/** Leaves the view at once. Setting `location.hash` would let the next key reach the page that was left. */
export function go(link) {
  history.pushState(null, "", link);
  reopen();
}
