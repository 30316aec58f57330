// The one menu or small form that can be open.

/** @import { Point } from "../data/types.js" */
/** @import { Child } from "./dom.js" */
import { clamp } from "../data/memo.js";
import { element, refill } from "./dom.js";

const FOCUSABLE = "button:enabled, input, select";

export class Popover {
  element = element("div", { class: "atlas-popover", role: "dialog", tabindex: -1, hidden: true });
  #root;
  /** @type {Element | null} */
  #opener = null;
  /** @type {HTMLElement | Point | null} */
  #anchor = null;

  /** @param {HTMLElement} root @param {AbortSignal} signal */
  constructor(root, signal) {
    this.#root = root;
    root.append(this.element);
    const isInside = (/** @type {EventTarget | null} */ target) =>
      target instanceof Node &&
      [this.element, this.#anchor].some((part) => part instanceof Node && part.contains(target));
    for (const kind of ["pointerdown", "focusin"]) {
      addEventListener(kind, (event) => isInside(event.target) || this.#hide(), { signal, capture: true });
    }
    this.element.addEventListener("keydown", (event) => this.#pressed(event));
  }

  /**
   * Pressing the same button again closes it.
   * @param {HTMLElement | Point} anchor A button, or a pixel. @param {string} label @param {Child[]} children
   */
  open(anchor, label, ...children) {
    if (anchor instanceof HTMLElement && anchor === this.#anchor) return this.close();
    if (!this.element.contains(document.activeElement)) this.#opener = document.activeElement;
    this.#anchor = anchor;
    const { element } = this;
    Object.assign(element, { hidden: false, ariaLabel: label });
    refill(element, ...children);

    const outer = this.#root.getBoundingClientRect();
    const at =
      anchor instanceof HTMLElement
        ? anchor.getBoundingClientRect()
        : new DOMRect(outer.x + anchor.x, outer.y + anchor.y);
    const { offsetWidth: width, offsetHeight: height } = element;
    const top =
      at.bottom + height + 8 < outer.bottom || at.top - height < outer.top ? at.bottom + 4 : at.top - height - 4;
    element.style.left = `${clamp(at.left - outer.left, 4, outer.width - width - 8)}px`;
    element.style.top = `${clamp(top - outer.top, 4, outer.height - height - 6)}px`;
    /** @type {HTMLElement} */ (element.querySelector(FOCUSABLE) ?? element).focus({ preventScroll: true });
  }

  close() {
    if (!this.element.hidden && this.#opener instanceof HTMLElement) this.#opener.focus({ preventScroll: true });
    this.#hide();
  }

  #hide() {
    this.element.hidden = true;
    this.#anchor = null;
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") this.close();
    else if (!step || event.target instanceof HTMLSelectElement) return;
    else {
      const stops = /** @type {HTMLElement[]} */ ([...this.element.querySelectorAll(FOCUSABLE)]);
      stops.at((stops.findIndex((stop) => stop === event.target) + step) % stops.length)?.focus();
    }
    event.preventDefault();
  }
}
