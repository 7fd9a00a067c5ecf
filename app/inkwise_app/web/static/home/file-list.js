// The files of a new job in the order of its pages. Each can be moved or removed.

import { arrange, button, el, fileName, singleButton } from "../ui/dom.js";
import { megabytes } from "../ui/wording.js";
import { inPageOrder } from "./page-order.js";

const canBeRead = (file) =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .then(Boolean, () => false);

/** A browser refuses to read a file that has changed since it was picked, which tells it from a namesake. */
const isSameFile = async (old, file) =>
  (old.size === file.size && old.lastModified === file.lastModified) || !(await canBeRead(old));

export function fileList(onChange) {
  let scans = []; // each has a `file`, a `path` and its `row`
  const list = el("ol", { class: "files", "aria-label": "Files in page order" });
  const sort = button("Sort by name", () => show(inPageOrder(scans)), { class: "quiet" });
  const clear = button("Remove all", () => show([]), { class: "quiet" });
  const heading = el("div", { class: "row" }, el("b", {}, "Pages will be in this order"), sort, clear);
  const node = el("div", { class: "file-list", hidden: true }, heading, list);

  function show(wanted) {
    const focused = document.activeElement;
    scans = wanted;
    arrange(
      list,
      scans.map(({ row }) => row),
    );
    scans.forEach(({ row }, index) => (row.firstChild.value = index + 1));
    if (list.contains(focused)) focused.focus();
    node.hidden = !scans.length;
    sort.hidden = inPageOrder(scans).every((scan, index) => scan === scans[index]);
    onChange();
  }

  function withRow({ file, path }) {
    const others = () => scans.filter((each) => each !== scan);
    const moveTo = (index) => show(others().toSpliced(Math.max(0, index), 0, scan));
    const tool = (symbol, label, action) =>
      singleButton(symbol, action, { class: "quiet", "aria-label": label, title: label });
    const place = el("input", {
      type: "number",
      "aria-label": `Place of ${path}`,
      form: "", // of no form, so that Enter here doesn't start the job
      onchange: () => moveTo(place.value ? place.valueAsNumber - 1 : scans.indexOf(scan)),
    });
    const row = el(
      "li",
      {},
      place,
      fileName(path),
      el("span", { class: "muted" }, megabytes(file.size)),
      tool("↑", `Move ${path} up`, () => moveTo(scans.indexOf(scan) - 1)),
      tool("↓", `Move ${path} down`, () => moveTo(scans.indexOf(scan) + 1)),
      tool("✕", `Remove ${path}`, () => show(others())),
    );
    const scan = { file, path, row };
    return scan;
  }

  /** New files go to the end. One that is listed keeps its place, as it is now. Gives how many those were. */
  async function add(found) {
    const listed = Map.groupBy(scans, (scan) => scan.path);
    const [renewed, added] = [new Map(), []];
    for (const scan of found.map(withRow)) {
      const namesakes = listed.get(scan.path) ?? [];
      const same = await Promise.all(namesakes.map((old) => isSameFile(old.file, scan.file)));
      if (same.includes(true)) renewed.set(namesakes[same.indexOf(true)], scan);
      else added.push(scan);
    }
    show([...scans.map((scan) => renewed.get(scan) ?? scan), ...added]);
    if (added.length && added.length < scans.length) added[0].row.scrollIntoView({ block: "nearest" });
    return renewed.size;
  }

  return { node, add, clear: () => show([]), scans: () => scans };
}
