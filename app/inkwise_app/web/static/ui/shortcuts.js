// Keyboard shortcuts that give way to the browser's own, to the control that has the focus, and to typing.

const TYPE_AHEAD_MILLISECONDS = 2000; // an older key was pressed blind, and mustn't judge a page
const TYPING_MILLISECONDS = 1000;
const TEXT_FIELDS = "textarea, input[type=text], input[type=number]";
const listening = new Set();
let held = null;
let lastTyped = -Infinity;

function belongsToControl({ key, target }) {
  if (target.closest(`dialog, select, ${TEXT_FIELDS}`)) return true;
  if (key === " " && target.closest("button, input, summary")) return true;
  const pans = target.matches(".stage") && target.scrollWidth > target.clientWidth;
  return key.startsWith("Arrow") && (pans || target.matches("input[type=range], input[type=radio]"));
}

/** A letter or a space that is no shortcut shows that someone is typing, and so does each that follows it. */
function isTyping({ key, timeStamp }, isShortcut) {
  if (key.length > 1) return false;
  const goesOn = timeStamp - lastTyped < TYPING_MILLISECONDS;
  if (goesOn || (!isShortcut && /[\p{L} ]/u.test(key))) lastTyped = timeStamp;
  return lastTyped === timeStamp;
}

function onKeyDown(event) {
  const command = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
  if (command || belongsToControl(event)) return;
  if (held) return held.push(event);
  const name =
    event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key;
  const actions = [...listening].findLast((each) => Object.hasOwn(each, name));
  if (isTyping(event, actions) || !actions) return;
  event.preventDefault();
  actions[name]();
}

/** `actions` maps a key, such as "a" or "Shift+ArrowLeft", to a function. The latest for a key counts. */
export function onKeys(actions, signal) {
  if (signal.aborted) return;
  listening.add(actions);
  signal.addEventListener("abort", () => listening.delete(actions));
}

/** Keys that are pressed between two views are kept for the one that comes. */
export function holdKeys() {
  held ??= [];
}

/** If one of them opens a field, those after it are its text. */
export function releaseKeys() {
  const keys = held ?? [];
  held = null;
  if (keys.some((event) => performance.now() - event.timeStamp > TYPE_AHEAD_MILLISECONDS)) {
    // The rest goes with it, or a note would run as shortcuts without the N before it.
    if (keys.at(-1).key.length === 1) lastTyped = keys.at(-1).timeStamp;
    return;
  }
  for (const event of keys) {
    const field = document.activeElement;
    if (held || !field.matches(TEXT_FIELDS)) onKeyDown(event);
    else if (event.key.length === 1) document.execCommand("insertText", false, event.key);
    else if (event.key === "Backspace") document.execCommand("delete");
    else field.dispatchEvent(new KeyboardEvent("keydown", { key: event.key }));
  }
}

addEventListener("keydown", onKeyDown);
