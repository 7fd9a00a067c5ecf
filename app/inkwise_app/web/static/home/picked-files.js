// Turns dropped or picked files and folders into one document: its scans in natural order, and a name.

import { site } from "../server/site.js";

const LITTER = /\/([.~]|__MACOSX\/|@eaDir\/)/;
const naturally = new Intl.Collator("en", { numeric: true }).compare;
const looksLikeScan = (path) => site.scan_suffixes.some((suffix) => path.toLowerCase().endsWith(suffix));

// A file picked by itself is always sent, whatever its name: the server judges by content.
const isWanted = ({ path }) => !path.includes("/") || (looksLikeScan(path) && !LITTER.test(path));

function asDocument(found) {
  const scans = found.filter(isWanted).sort((a, b) => naturally(a.path, b.path));
  const [first, ...others] = new Set(scans.map(({ path }) => path.split("/")[0]));
  return {
    name: others.length ? `${first} and ${others.length} more` : first,
    files: scans.map(({ file }) => file),
    skipped: found.filter((entry) => !isWanted(entry)).map(({ file }) => file.name),
  };
}

export const fromInput = (input) =>
  asDocument([...input.files].map((file) => ({ file, path: file.webkitRelativePath || file.name })));

export async function fromDrop({ items }) {
  // The items are valid only until the first await, so every one is opened at once.
  const found = [...items]
    .filter((item) => item.kind === "file")
    .map((item) => {
      const entry = item.webkitGetAsEntry();
      const file = item.getAsFile();
      return entry?.isDirectory ? filesUnder(entry) : [{ file, path: file.name }];
    });
  return asDocument((await Promise.all(found)).flat());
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
