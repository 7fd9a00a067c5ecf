// Keyboard shortcuts that give way to the browser's own, and to the control that has the focus.

const TYPE_AHEAD_MILLISECONDS = 2000; // an older key was pressed blind, and mustn't judge a page
const listening = new Set();
let held = null;

function belongsToControl({ key, target }) {
  if (target.closest("dialog, select, textarea, input[type=text], input[type=number]")) return true;
  const pans = target.matches(".stage") && target.scrollWidth > target.clientWidth;
  return key.startsWith("Arrow") && (pans || target.matches("input[type=range], input[type=radio]"));
}

function onKeyDown(event) {
  const command = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
  if (command || belongsToControl(event)) return;
  if (held) return held.push(event);
  const name =
    event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key;
  const actions = [...listening].find((each) => Object.hasOwn(each, name));
  if (!actions) return;
  event.preventDefault();
  actions[name]();
}

/** `actions` maps a key, such as "a", "ArrowLeft" or "Shift+ArrowLeft", to a function. */
export function onKeys(actions, signal) {
  if (signal.aborted) return;
  listening.add(actions);
  signal.addEventListener("abort", () => listening.delete(actions));
}

/** Keys that are pressed between two views are kept for the one that comes. */
export function holdKeys() {
  held ??= [];
}

export function releaseKeys() {
  const fresh = (held ?? []).filter((event) => performance.now() - event.timeStamp < TYPE_AHEAD_MILLISECONDS);
  held = null;
  fresh.forEach(onKeyDown);
}

addEventListener("keydown", onKeyDown);
