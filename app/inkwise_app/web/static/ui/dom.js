// Building elements. Strings become text nodes, so a file name or OCR output can never become markup.

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, children);
}

export const el = (tag, attributes = {}, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replace a node's children. Lists are flattened, and false, null and "" are left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

/** For a button after whose click another thing lies under the pointer: a double click counts once. */
export const singleButton = (label, onclick, attributes) =>
  button(label, (event) => event.detail > 1 || onclick(event), attributes);

/** A name that is too long loses its beginning, since its end has the page's number. */
export const fileName = (name) => el("span", { class: "path", title: name }, el("bdi", {}, name));

/** Sets a node's text if it differs: a screen reader speaks every change of a status. */
export function say(node, text) {
  if (node.textContent !== (text || "")) fill(node, text);
}

/** Puts `wanted` into `list`, moving only what is out of place: a moved node loses the focus. */
export function arrange(list, wanted) {
  const kept = new Set(wanted);
  for (const child of [...list.children]) if (!kept.has(child)) child.remove();
  let next = list.firstElementChild;
  for (const node of wanted) {
    if (node === next) next = node.nextElementSibling;
    else list.insertBefore(node, next);
  }
}

/** Gives a function that shows items in `list`. `draw(item)` runs only for an item that is new or changed. */
export function listOf(list, draw) {
  let nodes = new Map();
  return (items) => {
    const keyed = items.map((item) => [JSON.stringify(item), item]);
    nodes = new Map(keyed.map(([key, item]) => [key, nodes.get(key) ?? draw(item)]));
    arrange(list, [...nodes.values()]);
  };
}
