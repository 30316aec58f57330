// The alluvial chart, the activity histogram under it, and the labels of their common axis.

/** @import { Story, Subject } from "./types.js" */
/** @import { Block } from "./shapes.js" */
import { fromHex, isLight } from "../../canvas/js/data/colours.js";
import { counted, shortened } from "../../canvas/js/data/words.js";
import { blocksOf, outlinesOf } from "./shapes.js";
import { clustersOf } from "./windows.js";

// Heights and widths in pixels.
const MARKS = 14;
const HISTOGRAM = 26;
const AXIS = 16;
const LETTER = 6.4;
const LEAST_FOR_TEXT = 10.5;
const OTHERS = "#9aa0a8";

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export class Chart {
  root = shape("svg", {
    class: "time-chart",
    role: "img",
    "aria-label": "The clusters over time, and the records in each window",
  });
  #cursor = shape("rect", { class: "time-cursor", rx: 3 });
  #path = shape("g", { class: "time-path" });
  /** @type {Block[][]} */
  #blocks = [];
  #pitch = 1;
  #story;

  /** @param {Story} story @param {(window: number, cluster?: number) => void} pick */
  constructor(story, pick) {
    this.#story = story;
    const windowAt = (/** @type {MouseEvent} */ event) => {
      const place = Math.floor((event.clientX - this.root.getBoundingClientRect().left) / this.#pitch);
      return Math.max(0, Math.min(story.windows.length - 1, place));
    };
    this.root.addEventListener("click", (event) => {
      const cluster = Number(/** @type {SVGElement} */ (event.target).dataset.cluster ?? -1);
      pick(windowAt(event), cluster < 0 ? undefined : cluster);
    });
    this.root.addEventListener("pointermove", (event) => {
      const { dataset, firstElementChild: tip } = /** @type {SVGElement} */ (event.target);
      if (dataset.band === undefined || !tip) return;
      const [band, window] = [Number(dataset.band), windowAt(event)];
      const size = counted(story.sizes[window * story.bands.length + band], "active member");
      tip.textContent = `${this.#name(band)}\n${story.windows[window]}: ${size}`;
    });
  }

  /** @param {number} band */
  #name(band) {
    return this.#story.names[this.#story.bands[band]] ?? "All smaller clusters (not to scale)";
  }

  /** @param {number} band */
  #colour(band) {
    return this.#story.colours[this.#story.bands[band]] ?? OTHERS;
  }

  /** Draw it all, at the size that it has now. */
  draw() {
    const { width, height } = this.root.getBoundingClientRect();
    const tall = height - MARKS - HISTOGRAM - AXIS - 6;
    if (width < 1 || tall < 1) return;
    this.#pitch = width / this.#story.windows.length;
    this.#blocks = blocksOf(this.#story, tall);
    this.#cursor.setAttribute("width", String(Math.max(2, this.#pitch)));
    this.#cursor.setAttribute("height", String(height - AXIS));
    const stream = shape("g", { transform: `translate(0 ${MARKS})` }, ...this.#bands(), this.#path, ...this.#labels());
    this.root.replaceChildren(
      this.#cursor,
      stream,
      ...this.#marks(),
      ...this.#bars(height - AXIS),
      ...this.#ticks(height - 3, width),
    );
  }

  #bands() {
    const { bands, windows } = this.#story;
    const { solid, paused, ribbons } = outlinesOf(this.#story, this.#blocks, this.#pitch);
    const own = (/** @type {string[]} */ paths, /** @type {string} */ kind) =>
      paths.map((d, band) =>
        shape(
          "path",
          { d, class: kind, fill: this.#colour(band), "data-cluster": bands[band], "data-band": band },
          shape("title"),
        ),
      );
    const flows = ribbons.map(({ window, from, to, count, path }) => {
      const tip = `${windows[window]}: ${counted(count, "node")} from ${this.#name(from)} to ${this.#name(to)}`;
      const look = {
        d: path,
        class: "time-flow",
        fill: this.#colour(from),
        "data-cluster": bands[from],
        "data-to": bands[to],
      };
      return shape("path", look, shape("title", {}, tip));
    });
    return [...own(paused, "time-pause"), ...flows, ...own(solid, "time-band")];
  }

  /** Each name goes on the longest stretch along which its band has room for a level line of text. */
  #labels() {
    return [...this.#story.bands].flatMap((cluster, band) => {
      let best = { first: 0, count: 0, middle: 0 };
      for (let first = 0; first < this.#blocks.length; first++) {
        let [top, bottom] = [-Infinity, Infinity];
        for (let last = first; last < this.#blocks.length && (last - first) * this.#pitch < 300; last++) {
          const block = this.#blocks[last][band];
          [top, bottom] = [Math.max(top, block.top), Math.min(bottom, block.top + block.height)];
          if (bottom - top < LEAST_FOR_TEXT) break;
          if (last - first >= best.count) best = { first, count: last - first + 1, middle: (top + bottom) / 2 };
        }
      }
      const letters = Math.floor(((best.count - 0.6) * this.#pitch - 6) / LETTER);
      if (letters < 5) return [];
      const fill = isLight(fromHex(this.#colour(band))) ? "#14171c" : "#fff";
      const place = { x: (best.first + 0.3) * this.#pitch + 4, y: best.middle + 3.8 };
      return shape(
        "text",
        { ...place, fill, stroke: this.#colour(band), class: "time-name", "data-cluster": cluster },
        shortened(this.#name(band), letters),
      );
    });
  }

  #marks() {
    const { events, windows } = this.#story;
    return [...new Set(events.map((event) => event.window))].map((window) => {
      const lines = events.filter((event) => event.window === window).map((event) => event.sentence);
      const tip = shape("title", {}, [windows[window], ...lines.slice(0, 12)].join("\n"));
      return shape(
        "path",
        { d: `M${(window + 0.5) * this.#pitch} 2l4.5 4.5l-4.5 4.5l-4.5 -4.5z`, class: "time-mark" },
        tip,
      );
    });
  }

  /** @param {number} floor */
  #bars(floor) {
    const { records, windows } = this.#story;
    const most = Math.max(1, ...records);
    return Array.from(records, (count, window) => {
      const height = count && Math.max(1, (HISTOGRAM * count) / most);
      const place = { x: (window + 0.1) * this.#pitch, y: floor - height, width: 0.8 * this.#pitch, height };
      return shape(
        "rect",
        { ...place, class: "time-bar" },
        shape("title", {}, `${windows[window]}: ${counted(count, "record")}`),
      );
    });
  }

  /** @param {number} y @param {number} width */
  #ticks(y, width) {
    const { windows } = this.#story;
    const room = LETTER * Math.max(...windows.map((label) => label.length));
    const every = Math.ceil((room + 24) / this.#pitch);
    return windows.flatMap((label, window) => {
      const x = (window + 0.1) * this.#pitch;
      if (window % every || x + room > width) return [];
      const tick = shape("path", { d: `M${x + 0.5} ${y - 12}v13`, class: "time-notch" });
      return [tick, shape("text", { x: x + 4, y, class: "time-tick" }, label)];
    });
  }

  /** @param {number} window */
  moveTo(window) {
    this.#cursor.setAttribute("x", String(window * this.#pitch));
  }

  /** Bring forward a cluster and its flows, or trace a node. @param {Subject} subject */
  follow({ cluster, node }) {
    const { bands } = this.#story;
    const path = node === undefined ? [] : clustersOf(this.#story, node);
    const bandOf = (/** @type {number} */ id) => (bands.includes(id) ? bands.indexOf(id) : bands.length - 1);
    const lit = new Set([cluster ?? -1, ...path].filter((id) => id >= 0).map((id) => String(bands[bandOf(id)])));
    for (const each of /** @type {NodeListOf<SVGElement>} */ (this.root.querySelectorAll("[data-cluster]"))) {
      each.classList.toggle(
        "time-dim",
        lit.size > 0 && !lit.has(each.dataset.cluster ?? "") && !lit.has(each.dataset.to ?? ""),
      );
    }
    const points = path.flatMap((id, window) => {
      const block = id < 0 ? undefined : this.#blocks[window]?.[bandOf(id)];
      return block ? [[(window + 0.5) * this.#pitch, block.top + block.height / 2]] : [];
    });
    const dots = points.map(([cx, cy]) => shape("circle", { cx, cy, r: Math.min(3, Math.max(1, this.#pitch / 3)) }));
    this.#path.replaceChildren(shape("polyline", { points: points.join(" ") }), ...dots);
  }
}
