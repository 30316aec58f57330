// The search box. It lists matches as the user types, and lights the one that Enter would fly to.

/** @import { Atlas } from "../atlas.js" */
/** @import { Graph, Target } from "../data/types.js" */
import { memo, watcher } from "../data/memo.js";
import { counted, whole } from "../data/words.js";
import { goTo, toggle } from "../input/commands.js";
import { clusterAt } from "../model/levels.js";
import { folded, matches } from "../model/search.js";
import { element, icon, refill, reveal, swatch } from "./dom.js";

const MOST = { nodes: 8, clusters: 4 };

export class Search {
  #atlas;
  #id = `atlas-${Math.random().toString(36).slice(2)}`;
  #list = element("div", {
    class: "atlas-matches",
    role: "listbox",
    id: this.#id,
    "aria-label": "Matches",
    hidden: true,
  });
  #input = element("input", {
    ...{ type: "search", placeholder: "Find a node", "aria-label": "Find a node", "aria-controls": this.#id },
    ...{ autocomplete: "off", spellcheck: "false", title: "Find a node or a cluster by its name (/)" },
  });
  element = element("div", { class: "atlas-search atlas-box" }, icon("search"), this.#input, this.#list);
  /** @type {Target[]} */
  #found = [];
  #active = 0;
  #changed = watcher();
  #names = memo((/** @type {Graph} */ graph) => graph.names.map(folded));
  #keys = memo((/** @type {Graph} */ graph) => graph.keys?.map(folded));

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
    const input = this.#input;
    input.addEventListener("input", () => this.#ask(input.value));
    input.addEventListener("focus", () => {
      this.#ask(input.value);
      setTimeout(() => this.#names(atlas.model.graph)); // ready before the first letter
    });
    input.addEventListener("blur", () => this.#close());
    input.addEventListener("keydown", (event) => this.#pressed(event));
    this.#list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
  }

  focus() {
    this.#input.focus();
    this.#input.select();
  }

  /** @param {string} query */
  #ask(query) {
    this.#list.hidden = !query.trim();
    this.#atlas.model.set({ query, hover: {} });
    this.update();
  }

  #close() {
    if (!this.#list.hidden) this.#atlas.model.set({ hover: {} });
    this.#list.hidden = true;
  }

  update() {
    const { model } = this.#atlas;
    const { graph, level, order, state } = model;
    if (!this.#changed(this.#list.hidden, state.query, graph, level) || this.#list.hidden) return;
    const byName = matches(this.#names(graph), state.query, MOST.nodes, order);
    const nodes = byName.total
      ? byName
      : matches(this.#keys(graph) ?? [], state.query, MOST.nodes, graph.keys ? order : []);
    const listed = level?.listed.map((index) => clusterAt(level, index)) ?? [];
    const clusters = matches(
      listed.map((each) => folded(model.name(each))),
      state.query,
      MOST.clusters,
      listed.keys(),
    );

    /** @type {Target[][]} */
    const groups = [nodes.best.map((node) => ({ node })), clusters.best.map((at) => ({ cluster: listed[at].id }))];
    this.#found = (clusters.exact && !nodes.exact ? groups.toReversed() : groups).flat();
    const more = nodes.total - nodes.best.length;
    const none = graph.numbers ? "No match among the nodes fetched so far." : "No node or cluster has that name.";
    const last = more ? `and ${whole(more)} more` : !this.#found.length && none;
    refill(
      this.#list,
      ...this.#found.map((target, at) => this.#option(target, at)),
      last && element("p", { class: "atlas-quiet" }, last),
    );
    this.#activate(0);
  }

  /** @param {Target} target @param {number} at */
  #option({ node = -1, cluster: id = -1 }, at) {
    const { model } = this.#atlas;
    const cluster = model.index.get(id);
    const [colour, name, detail] = cluster
      ? [
          cluster.level.colours[cluster.index],
          model.name(cluster),
          `cluster of ${whole(cluster.level.sizes[cluster.index])}`,
        ]
      : [model.colouring.paint[node], model.graph.names[node], counted(model.graph.degrees[node], "link")];
    const onclick = (/** @type {MouseEvent} */ event) => this.#choose(at, event.shiftKey);
    const properties = {
      class: "atlas-row",
      role: "option",
      id: `${this.#id}-${at}`,
      onclick,
      onmousemove: () => this.#activate(at),
    };
    return element("div", properties, swatch(colour), element("bdi", {}, name), element("small", {}, detail));
  }

  /** @param {number} active */
  #activate(active) {
    this.#active = active;
    this.#found.forEach((_, at) => (this.#list.children[at].ariaSelected = String(at === active)));
    this.#input.setAttribute("aria-activedescendant", `${this.#id}-${active}`);
    if (!this.#found[active]) return;
    reveal(this.#list, this.#list.children[active]);
    this.#atlas.model.set({ hover: this.#found[active] });
  }

  /** @param {number} at @param {boolean} adds */
  #choose(at, adds) {
    const target = this.#found[at];
    if (!target) return;
    if (adds) return toggle(this.#atlas, target);
    this.#close();
    this.#atlas.stage.surface.focus({ preventScroll: true });
    goTo(this.#atlas, target);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const count = this.#list.hidden ? 0 : this.#found.length;
    if (step && count) this.#activate((this.#active + step + count) % count);
    else if (event.key === "Enter" && count && !event.isComposing) this.#choose(this.#active, event.shiftKey);
    else if (event.key === "Escape") {
      this.#ask((this.#input.value = ""));
      this.#atlas.stage.surface.focus({ preventScroll: true });
    } else return;
    event.preventDefault();
  }
}
