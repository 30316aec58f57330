// The bottom left corner: what colours and positions mean, and what is left out of the picture.

/** @import { Atlas } from "../atlas.js" */
/** @import { Scale } from "../model/colouring.js" */
/** @import { Key, Row } from "../model/keys.js" */
import { hex } from "../data/colours.js";
import { watcher } from "../data/memo.js";
import { counted, trayWords, whole } from "../data/words.js";
import { colourBy, toggleTray } from "../input/commands.js";
import { waysToColour } from "../model/colouring.js";
import { LAYOUTS, keysOf, signsOf } from "../model/keys.js";
import { ALL_SHOWN, UNFILTERED } from "../model/state.js";
import { button, chooser, element, icon, refill, swatch } from "./dom.js";

export class Legend {
  #atlas;
  #keys = element("div", { class: "atlas-legend atlas-box", role: "group", "aria-label": "Legend" });
  #choices = element("div", { class: "atlas-choices" });
  element = element("div", { class: "atlas-bottom" }, this.#keys, this.#choices);
  #keysChanged = watcher();
  #choicesChanged = watcher();

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
  }

  /** True if anything changed. */
  update() {
    const { model } = this.#atlas;
    const { colouring, edgeColouring, state } = model;
    const signs = signsOf(model);
    const isWhole = state.range[0] === 0 && state.range[1] === 1;
    const keys = this.#keysChanged(
      colouring,
      edgeColouring,
      state.muted,
      JSON.stringify(signs),
      state.range === UNFILTERED.range,
    );
    if (keys) {
      refill(
        this.#keys,
        ...keysOf(model, false).map((key) => this.#key(key)),
        signs.length > 0 && element("div", { class: "atlas-signs" }, ...signs.map(sign)),
      );
      this.#keys.hidden = !this.#keys.children.length;
    }
    const { view, parts, hidden, alone, collapsed, muted, trayOpen, frame } = state;
    const shown = [
      view.layout,
      view.layouts.join(),
      view.events.join(),
      view.complete,
      frame?.caption,
      Boolean(frame?.nodes),
    ];
    const choices = this.#choicesChanged(
      ...shown,
      parts.graph,
      parts.confidence,
      model.lookup,
      Boolean(model.level),
      state.colourBy,
      hidden,
      alone,
      collapsed,
      muted,
      isWhole,
      trayOpen,
    );
    if (choices) refill(this.#choices, this.#colourChoice(), this.#layoutChoice(), ...this.#omissions(isWhole));
    return keys || choices;
  }

  /** @param {Key} key */
  #key({ title, rows = [], scale, filters }) {
    const entries = rows.map(({ label, colour, count = 0, isOff, toggle, only }, at) => {
      const onclick = (/** @type {MouseEvent} */ event) => (event.shiftKey ? only : toggle)?.();
      const lit = () => this.#atlas.model.set({ hover: { nodes: this.#nodesWith(at) } });
      const unlit = () => this.#atlas.model.set({ hover: {} });
      const properties = {
        type: "button",
        class: "atlas-row",
        "data-key": `entry ${at}`,
        "aria-pressed": !isOff,
        title: `${label}\nClick to hide or show, and Shift-click to show alone.`,
      };
      return element(
        "button",
        { ...properties, onclick, onmouseenter: lit, onmouseleave: unlit },
        swatch(colour),
        element("bdi", {}, label),
        element("small", {}, whole(count)),
      );
    });
    return element("div", {}, element("b", {}, title), ...entries, scale && this.#scale(scale, Boolean(filters)));
  }

  /** @param {number} code */
  #nodesWith(code) {
    const { order, colouring } = this.#atlas.model;
    return order.filter((node) => colouring.codes?.[node] === code);
  }

  /** Two handles on the scale bound the values that are shown. @param {Scale} scale @param {boolean} filters */
  #scale({ stops, low, high, valueAt }, filters) {
    const { model } = this.#atlas;
    const bar = element("div", { class: "atlas-ramp" });
    bar.style.backgroundImage = `linear-gradient(to right, ${stops.map(hex).join()})`;
    const ends = [element("span"), element("span")];
    const handles = ["Lowest value shown", "Highest value shown"].map((label, end) =>
      element("input", {
        type: "range",
        min: 0,
        max: 100,
        value: 100 * model.state.range[end],
        "aria-label": label,
        "data-key": label,
        title: label,
      }),
    );
    const write = (/** @type {number[]} */ [from, to]) => {
      ends[0].textContent = from > 0 ? `from ${valueAt(from)}` : low;
      ends[1].textContent = to < 1 ? `up to ${valueAt(to)}` : high;
    };
    bar.oninput = () => {
      const [from, to] = handles.map((handle) => handle.valueAsNumber / 100).sort((a, b) => a - b);
      model.set({ range: [from, to] });
      write([from, to]);
    };
    write(filters ? model.state.range : [0, 1]);
    if (filters) bar.append(...handles);
    return element("div", {}, bar, element("div", { class: "atlas-ends" }, ...ends));
  }

  #colourChoice() {
    const atlas = this.#atlas;
    const { level, graph, lookup, state } = atlas.model;
    const isAwaited = !state.parts.confidence && atlas.offers("confidence");
    const ways = [
      ["cluster", level ? "Cluster" : "Nothing"],
      ...(state.parts.confidence || isAwaited
        ? [["confidence", isAwaited ? "Confidence (takes reruns)" : "Confidence"]]
        : []),
      ...(lookup ? [["potential", "Lookup potential"]] : []),
      ["degree", "Number of links"],
      ...graph.columns.flatMap(waysToColour),
    ];
    const choice = chooser("Colour by", ways, state.colourBy, (way) => colourBy(atlas, way));
    return element("label", { class: "atlas-box" }, element("span", { class: "atlas-quiet" }, "Colour"), choice);
  }

  #layoutChoice() {
    const atlas = this.#atlas;
    const { layout, layouts } = atlas.model.state.view;
    if (!LAYOUTS[layout]) return null;
    const { title, note } = LAYOUTS[layout];
    if (layouts.length < 2 || !atlas.offers("layout"))
      return element("span", { class: "atlas-box atlas-quiet", title: note }, title);
    const kinds = [...layouts.map((kind) => [kind, LAYOUTS[kind]?.title ?? kind]), ["again", "Lay out again"]];
    const choice = chooser("Layout", kinds, layout, (kind) => {
      atlas.emit("layout", { kind: kind === "again" ? layout : kind });
      choice.value = layout; // until the new one is on show
    });
    return element("label", { class: "atlas-box", title: note }, choice);
  }

  /** @param {boolean} isWhole Whether all of a scale is shown. */
  #omissions(isWhole) {
    const { model, viewport } = this.#atlas;
    const { hidden, alone, collapsed, muted, trayOpen, frame, view } = model.state;
    const { totals } = model.graph;
    const away = [
      alone.length && `${counted(alone.length, "cluster")} alone`,
      hidden.length && `${whole(hidden.length)} hidden`,
      collapsed.length && `${whole(collapsed.length)} collapsed`,
      (muted.length || !isWhole) && "filtered",
    ].filter(Boolean);
    const showAll = () => {
      model.set({ ...ALL_SHOWN, ...UNFILTERED });
      if (alone.length) viewport.fly(null);
    };
    const tray = {
      class: "atlas-box",
      "aria-pressed": trayOpen,
      title: `${trayOpen ? "Put away" : "Show"} ${trayWords(totals)}`,
    };
    const partial = `This graph has ${counted(totals.nodes, "node")}. The discs are its clusters, and the dots their best-linked members.`;
    return [
      totals.inTray > 0 &&
        !frame?.nodes &&
        button("Tray", () => toggleTray(this.#atlas), tray, icon("tray"), `${whole(totals.inTray)} set aside`),
      away.length > 0 &&
        button("Show all", showAll, { class: "atlas-box atlas-stressed" }, `Show all (${away.join(", ")})`),
      !view.complete &&
        element(
          "span",
          { class: "atlas-box atlas-quiet", title: partial },
          view.live ? "Zoom in for all nodes" : `${whole(model.count)} of ${counted(totals.nodes, "node")}`,
        ),
      frame?.caption && element("span", { class: "atlas-box" }, frame.caption),
    ];
  }
}

/** @param {Row} row */
function sign({ sign = "", label, colour }) {
  const mark = element("span", { "aria-hidden": true }, sign);
  mark.style.color = hex(colour);
  return element("span", {}, mark, " ", element("bdi", {}, label));
}
