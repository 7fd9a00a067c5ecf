// How large the paper is drawn on the stage, and the gestures that zoom and pan it.

const STEP = 1.5;
const LARGEST_PIXEL = 8;
const MARGIN = 16;
const READING_HEIGHT = 48;

/** Dragging with the mouse pans. A finger scrolls the stage by itself. */
export function panByDragging(surface, stage) {
  surface.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "mouse" && event.target !== stage)
      event.target.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.target.hasPointerCapture(event.pointerId)) {
      stage.scrollBy(-event.movementX, -event.movementY);
    }
  });
}

export class Zoom {
  chosen = null; // none: the page fits the stage, whatever the window's size

  /** `size()` gives the page's width and height as it is turned, and `layOut` draws it at `factor`. */
  constructor(stage, paper, size, layOut) {
    Object.assign(this, { stage, paper, size, layOut });
    stage.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    stage.addEventListener("dblclick", (event) => (this.chosen ? this.fit() : this.#by(3, event)));
    panByDragging(stage, stage);
  }

  get factor() {
    return this.chosen ?? this.#fitting;
  }

  get #fitting() {
    const [width, height] = this.size();
    const { offsetWidth, offsetHeight } = this.stage;
    return Math.max(0, Math.min((offsetWidth - 2 * MARGIN) / width, (offsetHeight - 2 * MARGIN) / height));
  }

  in = () => this.#by(STEP);
  out = () => this.#by(1 / STEP);
  fit = () => this.#set(0);

  /** So that type of `typeSize` pixels is easy to read, and all of `across` by `down` is in sight. */
  toRead(typeSize, [across, down]) {
    const whole = 0.8 * Math.min(this.stage.clientWidth / across, this.stage.clientHeight / down);
    this.#set(Math.min(whole, READING_HEIGHT / typeSize));
  }

  #set(wanted) {
    this.chosen = wanted > this.#fitting * 1.01 ? Math.min(wanted, LARGEST_PIXEL) : null;
    this.layOut();
  }

  /** The spot under the pointer, or else in the middle, stays where it is. */
  #by(factor, pointer) {
    const [was, frame] = [this.paper.getBoundingClientRect(), this.stage.getBoundingClientRect()];
    const { clientX, clientY } = pointer ?? {
      clientX: frame.x + frame.width / 2,
      clientY: frame.y + frame.height / 2,
    };
    this.#set(this.factor * factor);
    const now = this.paper.getBoundingClientRect();
    const growth = now.width / was.width;
    this.stage.scrollBy(
      now.x + (clientX - was.x) * growth - clientX,
      now.y + (clientY - was.y) * growth - clientY,
    );
  }

  #onWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return; // a pinch on a touchpad arrives with Ctrl
    event.preventDefault();
    this.#by(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), event);
  }
}
