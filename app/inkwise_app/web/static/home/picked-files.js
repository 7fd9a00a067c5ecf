// Turns dropped or picked files and folders into scans in page order, and the names of what is left out.

import { site } from "../server/site.js";
import { inPageOrder } from "./page-order.js";

const LITTER = /\/([.~]|__MACOSX\/|@eaDir\/)/;
const looksLikeScan = (path) => site.scan_suffixes.some((suffix) => path.toLowerCase().endsWith(suffix));

// A file picked by itself is always sent, whatever its name: the server judges by content.
const isWanted = ({ path }) => !path.includes("/") || (looksLikeScan(path) && !LITTER.test(path));

const sorted = (found) => ({
  scans: inPageOrder(found.filter(isWanted)),
  skipped: found.filter((entry) => !isWanted(entry)).map(({ path }) => path),
});

export const fromInput = (input) =>
  sorted([...input.files].map((file) => ({ file, path: file.webkitRelativePath || file.name })));

export async function fromDrop({ items }) {
  // The items are valid only until the first await, so every one is opened at once.
  const found = [...items]
    .filter((item) => item.kind === "file")
    .map((item) => {
      const entry = item.webkitGetAsEntry();
      const file = item.getAsFile();
      return entry?.isDirectory ? filesUnder(entry) : [{ file, path: file.name }];
    });
  return sorted((await Promise.all(found)).flat());
}

async function filesUnder(entry) {
  if (entry.isFile)
    return [{ file: await new Promise(entry.file.bind(entry)), path: entry.fullPath.slice(1) }];
  const reader = entry.createReader();
  const children = [];
  // A folder is listed a hundred entries at a time.
  for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length;) children.push(...some);
  return (await Promise.all(children.map(filesUnder))).flat();
}
