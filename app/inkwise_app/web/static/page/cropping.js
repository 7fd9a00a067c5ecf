// Opens the crop editor in the viewer's place, and holds the corners that are dragged but not yet accepted.

import { cropOf, turnOf } from "../state/recipes.js";
import { button } from "../ui/dom.js";
import { cropEditor } from "./crop-editor.js";
import { facingCorners, wholeFrame } from "./quadrilaterals.js";

const searchedPlan = ({ report }) => report.override?.searched_recipe ?? report.recipe;

const searchedCorners = (page) => cropOf(searchedPlan(page)) ?? wholeFrame(page.report.scan.size);

/** As they will be once the page's saves are through. */
const cornersOf = (page) => page.choice.corners ?? searchedCorners(page);
const differ = (a, b) => `${a}` !== `${b}`;

/** Before an undo. A gutter goes back for both parts, or a strip of the scan would be in neither. */
export async function undoGutter(page) {
  const part = page.otherPart;
  if (!part || !page.choice.corners) return;
  const [now, searched] = [page.choice.corners, searchedCorners(page)];
  await part.refresh();
  if (!part.report || !part.choice.corners) return;
  let corners = part.choice.corners;
  for (const [mine, theirs] of facingCorners(now, corners))
    if (differ(now[mine], searched[mine])) corners = corners.with(theirs, searchedCorners(part)[theirs]);
  if (differ(corners, part.choice.corners)) part.accept({ ...part.choice, corners });
}

export function cropping(page, view, { onChange, turn }, signal) {
  let [editor, session, dragged] = [null, null, {}];
  const other = () => page.otherPart?.report && page.otherPart;
  const shapes = () => ({ own: cornersOf(page), other: other() && cornersOf(other()), ...dragged });

  function open() {
    if (!page.report.scan) return; // version 1.0 didn't record the scan's size
    session = new AbortController();
    const tools = [button("Turn", turn), button("Close", toggle)];
    const onDrag = (latest) => {
      if (page.otherPart && !other()) return; // the gutter can't move one part alone
      dragged = latest;
      onChange();
    };
    editor = cropEditor(page, { shapes, onChange: onDrag, tools }, AbortSignal.any([signal, session.signal]));
    view.node.after(editor.node);
    view.node.hidden = true;
    page.otherPart?.refresh();
  }

  function close() {
    session?.abort();
    editor?.node.remove();
    [editor, dragged, view.node.hidden] = [null, {}, false];
  }

  function toggle() {
    if (editor) close();
    else open();
    onChange();
  }

  return {
    toggle,
    forget: () => (dragged = {}),
    close,
    /** `turn` is counted from the search's. */
    draw: (turn) => editor?.draw((turnOf(searchedPlan(page)) + turn) % 360),
    /** The page's new corners, if they were dragged. */
    corners: () => dragged.own && differ(dragged.own, cornersOf(page)) && dragged.own,
    /** If the gutter was dragged, a function that saves the other part's new corners. */
    otherPartsShare() {
      const [part, corners] = [other(), dragged.other];
      if (corners && differ(corners, cornersOf(part))) return () => part.accept({ ...part.choice, corners });
    },
  };
}
