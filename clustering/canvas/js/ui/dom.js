// Making elements. Text only ever goes in as text, so no name can become markup.

import { hex } from "../data/colours.js";

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * A property that starts with "on" is a listener. False and undefined leave an attribute out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, unknown>} properties @param {Child[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (name.startsWith("aria-") && value !== undefined) made.setAttribute(name, String(value));
    else if (value !== false && value !== undefined) made.setAttribute(name, value === true ? "" : String(value));
  }
  made.append(...present(children));
  return made;
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * Replace an element's children. The focus stays with whatever has the same `data-key`, or else with the element.
 * @param {HTMLElement} parent @param {Child[]} children
 */
export function refill(parent, ...children) {
  const focused = document.activeElement;
  const hadFocus = focused instanceof HTMLElement && parent.contains(focused);
  const { scrollTop } = parent;
  parent.replaceChildren(...present(children));
  if (scrollTop) parent.scrollTop = scrollTop; // which lays the page out at once
  if (!hadFocus) return;
  const keyed = /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("[data-key]")]);
  const heir =
    keyed.find((each) => each.dataset.key === focused.dataset.key) ??
    parent.closest("[tabindex]") ??
    parent.closest(".atlas")?.querySelector(".atlas-surface");
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}

/** Outlines on a grid of 16. */
const ICONS = {
  search: "M11.5 7a4.5 4.5 0 1 1-9 0a4.5 4.5 0 1 1 9 0M10.3 10.3L14 14",
  plus: "M3 8h10M8 3v10",
  minus: "M3 8h10",
  fit: "M2 5.5V2h3.5M10.5 2H14v3.5M14 10.5V14h-3.5M5.5 14H2v-3.5M9.8 8a1.8 1.8 0 1 1-3.6 0a1.8 1.8 0 1 1 3.6 0",
  expand: "M9.5 2H14v4.5M14 2L9.5 6.5M6.5 14H2V9.5M2 14l4.5-4.5",
  shrink: "M14 2L9.5 6.5M9.5 2.5v4h4M2 14l4.5-4.5M2.5 9.5h4v4",
  note: "M3.5 3.5h9v9h-9zM6 6.5h4M6 9.5h4",
  lasso:
    "M4.5 10C3 9.2 2 8 2 6.5C2 4 4.7 2.5 8 2.5s6 1.5 6 4s-2.7 4.2-6 4.2H6M6 11a1.3 1.3 0 1 1-2.6 0a1.3 1.3 0 1 1 2.6 0M4.7 12.3L4 14.5",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H6",
  redo: "M10.5 3l3 3l-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h4",
  save: "M8 2v8M4.5 6.8L8 10.2l3.5-3.4M2.5 13.5h11",
  panel: "M2 3h12v10H2zM10 3v10",
  sliders: "M2 4.5h12M2 11.5h12M5.5 2.5v4M10.5 9.5v4",
  back: "M10 3L5 8l5 5",
  open: "M6 4l4 4l-4 4",
  close: "M4 4l8 8M12 4l-8 8",
  eye: "M1.5 8Q8 0 14.5 8Q8 16 1.5 8M9.6 8a1.6 1.6 0 1 1-3.2 0a1.6 1.6 0 1 1 3.2 0",
  shut: "M1.5 8Q8 0 14.5 8Q8 16 1.5 8M3 13.5L13 2.5",
  help: "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2Q8 8.4 8 10M8 13v.1",
  tray: "M2 9l2-6h8l2 6v4H2zM2 9h3.5l1 1.7h3l1-1.7H14",
};

/** @typedef {keyof typeof ICONS} Icon */

/** @param {Icon} name */
export function icon(name) {
  const [picture, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  picture.setAttribute("viewBox", "0 0 16 16");
  picture.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  picture.append(path);
  return picture;
}

/** @param {string} label @param {() => void} press @param {Record<string, unknown>} properties @param {Child[]} children In place of the label. */
export function button(label, press, properties = {}, ...children) {
  const own = { type: "button", "data-key": label, onclick: () => press() };
  return element("button", { ...own, ...properties }, ...(children.length ? children : [label]));
}

/** @param {Icon} name @param {string} label @param {() => void} press @param {Record<string, unknown>} properties */
export function iconButton(name, label, press, properties = {}) {
  return button(label, press, { class: "atlas-icon", "aria-label": label, title: label, ...properties }, icon(name));
}

/** @param {string} label @param {string[][]} options Values and titles. @param {string} value @param {(value: string) => void} choose */
export function chooser(label, options, value, choose) {
  const made = element("select", { "aria-label": label, "data-key": label, onchange: () => choose(made.value) });
  made.append(...options.map(([each, title]) => element("option", { value: each, selected: each === value }, title)));
  return made;
}

/** A dot in a colour. A grade shows in it too: full if firm, half if loose, and empty for a blur. @param {number} colour */
export function swatch(colour, grade = "") {
  const made = element("span", { class: "atlas-swatch", "data-grade": grade });
  made.style.color = hex(colour);
  return made;
}

/** Names and values. @param {string[][]} rows */
export function facts(rows) {
  return element("dl", {}, ...rows.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

/** Scroll a list, and not the page, until one of its rows shows. @param {Element} list @param {Element} row */
export function reveal(list, row) {
  const [outer, inner] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(0, inner.top - outer.top) + Math.max(0, inner.bottom - outer.bottom);
}
