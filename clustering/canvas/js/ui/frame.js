// The canvas's place in the page around it: its elements, its size and its theme.

/** @import { Box, Size, State, Theme, View } from "../data/types.js" */
import { hex, mixed, themeOn } from "../data/colours.js";
import { element } from "./dom.js";

const LEAST_HEIGHT = 440; // pixels, when filling the window
const BELOW = 12; // pixels left free under it
const WATCH = 400; // milliseconds; pages announce neither a new theme nor a shift of what is above

/** @param {Element} inner @returns {Generator<Element>} */
function* ancestors(inner) {
  for (let outer = inner.parentElement; outer; outer = outer.parentElement) yield outer;
}

/** The first colour behind an element that is not see-through. @param {Element} inner */
function paperBehind(inner) {
  for (const outer of ancestors(inner)) {
    const [red, green, blue, alpha = 1] =
      getComputedStyle(outer)
        .backgroundColor.match(/[\d.]+/g)
        ?.map(Number) ?? [];
    if (alpha > 0.9 && blue !== undefined) return (red << 16) | (green << 8) | blue;
  }
  return 0xffffff;
}

/** @param {Element} root @returns {Theme} */
function themeAround(root) {
  return themeOn(paperBehind(root), getComputedStyle(root).fontFamily);
}

export class Frame {
  stage = element("div", { class: "atlas-stage" });
  footer = element("div", { class: "atlas-footer" });
  aside = element("div", { class: "atlas-aside" });
  panel = element("aside", { class: "atlas-panel", "aria-label": "Clusters and details" });
  stopped = new AbortController();
  #view;
  #changed;
  #observer = new ResizeObserver(() => this.size.width > 1 && this.#changed({ size: this.size }));
  #timer = window.setInterval(() => this.#watch(), WATCH);
  #room = 0;

  /** @param {HTMLElement} parent @param {View} view @param {(changes: Partial<State>) => void} changed */
  constructor(parent, view, changed) {
    this.#view = view;
    this.#changed = changed;
    this.panel.hidden = !view.panel;
    const main = element("div", { class: "atlas-main" }, this.stage, this.footer);
    const properties = { class: view.panel ? "atlas" : "atlas compact", "data-atlas-canvas": "" };
    this.root = element("div", properties, element("style", {}, STYLE_SHEET), main, this.panel);
    parent.append(this.root);
    this.theme = this.#themed(themeAround(this.root));
    this.root.style.height = `${this.#height()}px`;
    this.#observer.observe(this.stage);
  }

  /** @returns {Size} */
  get size() {
    return { width: Math.max(1, this.stage.clientWidth), height: Math.max(1, this.stage.clientHeight) };
  }

  /** Where a control lies on the picture. @param {Element} control @returns {Box} */
  boxOf(control) {
    const [{ x, y }, { left, right, top, bottom }] = [
      this.stage.getBoundingClientRect(),
      control.getBoundingClientRect(),
    ];
    return { left: left - x, right: right - x, top: top - y, bottom: bottom - y };
  }

  get isFullScreen() {
    return document.fullscreenElement === this.root || this.root.classList.contains("filling");
  }

  /** Where the browser refuses its whole screen, as in some notebooks, the window is filled instead. */
  async toggleFullScreen() {
    try {
      if (document.fullscreenElement === this.root) await document.exitFullscreen();
      else if (this.isFullScreen) this.root.classList.remove("filling");
      else await this.root.requestFullscreen();
    } catch {
      this.root.classList.add("filling");
    }
  }

  #height() {
    if (this.#view.height !== "fill") return this.#view.height;
    const scrolled = [...ancestors(this.root)].reduce((sum, outer) => sum + outer.scrollTop, 0);
    return Math.max(LEAST_HEIGHT, Math.round(innerHeight - this.root.getBoundingClientRect().top - scrolled - BELOW));
  }

  /** @param {Theme} theme */
  #themed(theme) {
    const { paper, ink, quiet, accent } = theme;
    const colours = { paper, ink, quiet, accent, line: mixed(paper, ink, 0.16), wash: mixed(paper, ink, 0.055) };
    for (const [name, colour] of Object.entries(colours)) this.root.style.setProperty(`--${name}`, hex(colour));
    this.root.style.colorScheme = theme.dark ? "dark" : "light";
    return theme;
  }

  #watch() {
    if (!this.root.isConnected) return;
    const theme = themeAround(this.root);
    if (theme.paper !== this.theme.paper || theme.font !== this.theme.font) {
      this.theme = this.#themed(theme);
      this.#changed({ theme });
    }
    if (this.isFullScreen) return;
    const room = this.#height();
    if (room === this.#room) this.root.style.height = `${room}px`; // not for a progress bar that comes and goes
    this.#room = room;
  }

  stop() {
    this.stopped.abort();
    clearInterval(this.#timer);
    this.#observer.disconnect();
    this.root.remove();
  }
}
