// The order of pages, which is the command line's (delivery/order.py): folder by folder, by name without the
// suffix, 2 before 10.

import { site, withoutScanSuffix } from "../server/site.js";

/** Lists compare item by item, and one that begins another comes first. */
function compare(a, b) {
  if (!Array.isArray(a)) return (a > b) - (a < b);
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const order = compare(a[index], b[index]);
    if (order) return order;
  }
  return a.length - b.length;
}

const codePoints = (text) => Array.from(text, (character) => character.codePointAt(0));

const caseFolded = (text) => Array.from(text, (letter) => letter.toUpperCase().toLowerCase()).join("");

/** Unicode lists every script's digits in runs of ten, from zero up. */
function digitValue(codePoint) {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(codePoint - before - 1))) before += 1;
  return before % 10;
}

const NUMBER = new RegExp(`(\\p{Nd}+|[${Object.keys(site.lone_digits).join("")}])`, "u");

const numberValue = (digits) => BigInt(site.lone_digits[digits] ?? codePoints(digits).map(digitValue).join(""));

function nameKey(name) {
  const runs = caseFolded(name.normalize("NFD")).split(NUMBER);
  if (runs.at(-1) === "") runs.pop();
  return [runs.map((run, index) => (index % 2 ? numberValue(run) : codePoints(run))), codePoints(name)];
}

function pathKey(path) {
  const names = path.split("/");
  return [names.with(-1, withoutScanSuffix(names.at(-1))).map(nameKey), codePoints(path)];
}

/** Each scan has a `path`. */
export const inPageOrder = (scans) =>
  scans
    .map((scan) => [pathKey(scan.path), scan])
    .sort(([a], [b]) => compare(a, b))
    .map(([, scan]) => scan);
