// The page's own addresses, which can be bookmarked.

export const jobLink = (id) => `#/jobs/${id}`;
export const pageLink = (id, number) => `${jobLink(id)}/pages/${number}`;

export function parseLink(hash) {
  const [, id, number] = hash.match(/^#\/jobs\/([\w-]+)(?:\/pages\/(\d+))?$/) ?? [];
  return { id, number: Number(number) };
}
