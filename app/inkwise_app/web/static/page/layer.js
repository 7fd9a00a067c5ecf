// One side of the viewer. It shows the picture that was last asked for, or why it can't, and never another.

import { getImageUrl } from "../server/http.js";
import { el, say } from "../ui/dom.js";
import { keepTrying, pause } from "../ui/timing.js";

/** Marks how far the contents of `node` were already turned, so that the stylesheet adds only the rest. */
export const markTurn = (node, turn) => node.style.setProperty("--own-turn", turn);

export class Layer {
  turn = 0;
  hasFailed = false;
  decoded = null; // the picture on show, ready to be drawn on a canvas

  constructor(kind, name) {
    this.name = name;
    this.image = el("img", { class: `${kind} turnable`, alt: name, draggable: "false" });
    this.node = el("div", { class: "layer" }, this.image);
    this.excuse = el("p", { class: `excuse ${kind}-excuse problem`, role: "alert" });
  }

  get size() {
    return this.decoded && [this.decoded.naturalWidth, this.decoded.naturalHeight];
  }

  /** The last picture stays, dimmed, until this one has come. `onChange` hears of success and of failure. */
  async load(path, turn, signal, { settle = 0, onChange } = {}) {
    const settled = (error) => {
      this.hasFailed = Boolean(error);
      this.image.ariaBusy = null;
      say(this.excuse, error && `${this.name} can't be shown: ${error.message}`);
      if (error) {
        this.image.removeAttribute("src");
        this.decoded = null;
      }
      onChange?.();
    };
    const fetchImage = async () => {
      const url = await getImageUrl(path, signal);
      const decoded = Object.assign(new Image(), { src: url });
      await decoded.decode(); // or the old picture would take the new turn
      signal.throwIfAborted();
      [this.image.src, this.decoded] = [url, decoded];
      markTurn(this.image, (this.turn = turn));
      settled();
    };
    this.image.ariaBusy = "true";
    if (settle) await pause(settle);
    await keepTrying(fetchImage, settled, signal);
  }
}
