// Keyboard shortcuts that give way to the browser's own, and to the control that has the focus.

function belongsToControl({ key, target }) {
  if (target.closest("dialog, select")) return true;
  const pans = target.matches(".stage") && target.scrollWidth > target.clientWidth;
  return key.startsWith("Arrow") && (pans || target.matches("input[type=range], input[type=radio]"));
}

/** `actions` maps a key, such as "a", "ArrowLeft" or "Shift+ArrowLeft", to a function. */
export function onKeys(actions, signal) {
  function onKeyDown(event) {
    const command = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (command || belongsToControl(event)) return;
    const name =
      event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key;
    if (!Object.hasOwn(actions, name)) return;
    event.preventDefault();
    actions[name]();
  }
  addEventListener("keydown", onKeyDown, { signal });
}
