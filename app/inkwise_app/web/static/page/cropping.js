// Opens the crop editor in the viewer's place. Dragged corners are part of the page's draft, like any preview.

import { cornersOf, following } from "../state/gutter.js";
import { choiceOf, searchedPlan, turnOf } from "../state/recipes.js";
import { button } from "../ui/dom.js";
import { cropEditor } from "./crop-editor.js";

/** `choice()` gives the choice on show, and `change` takes new fields of it. */
export function cropping(page, view, { choice, change, turn }, signal) {
  let [editor, session] = [null, null];

  function shapes(own = cornersOf(page.report, choice().corners)) {
    const other = page.otherPart?.report;
    return { own, other: other && following(page.report, own, other) };
  }

  function onDrag(corners) {
    if (page.otherPart && !page.otherPart.report) return; // the gutter can't be kept inside the other part yet
    const isSearched = `${corners}` === `${cornersOf(page.report)}` && !choiceOf(page.report).corners;
    change({ corners: isSearched ? null : corners });
  }

  function open() {
    if (!page.report.scan) return; // corners need the scan's size
    session = new AbortController();
    const tools = [button("Turn", turn), button("Preview", toggle, { title: "The page as it would be (O)" })];
    editor = cropEditor(page, { shapes, onChange: onDrag, tools }, AbortSignal.any([signal, session.signal]));
    view.node.after(editor.node);
    view.node.hidden = true;
    page.otherPart?.refresh();
  }

  function close() {
    session?.abort();
    editor?.node.remove();
    [editor, view.node.hidden] = [null, false];
  }

  function toggle() {
    if (editor) close();
    else open();
    change({});
  }

  return {
    toggle,
    close,
    isOpen: () => Boolean(editor),
    draw: () => editor?.draw((turnOf(searchedPlan(page.report)) + choice().turn) % 360),
  };
}
