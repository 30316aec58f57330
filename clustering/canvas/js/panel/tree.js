// The list of clusters. Each opens into the finer ones that it divides into.

/** @import { Atlas } from "../atlas.js" */
/** @import { Cluster, Level } from "../model/levels.js" */
import { toggled } from "../data/memo.js";
import { capitalised, counted, sizeAndCoherence, trayWords } from "../data/words.js";
import { goTo, toggle, toggleTray } from "../input/commands.js";
import { clusterAt } from "../model/levels.js";
import { button, chooser, element, icon, iconButton, reveal, swatch } from "../ui/dom.js";
import { lighting, nodeRow, paged, section } from "./rows.js";

const ORDERS = [
  ["size", "Largest first"],
  ["coherence", "Tightest first"],
  ["name", "By name"],
];
const FIRST_ROWS = 80;

export class Tree {
  #atlas;
  /** The ids of the open rows. @type {number[]} */
  open = [];
  order = "size";
  /** The row that Tab stops at. */
  #current = -1;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
  }

  head() {
    const { model } = this.#atlas;
    const { level, graph } = model;
    const title = level ? counted(level.listed.length, "cluster") : counted(graph.totals.nodes, "node");
    const choose = (/** @type {string} */ order) => {
      this.order = order;
      this.#atlas.redraw();
    };
    return [
      element(
        "div",
        { class: "atlas-bar" },
        element("b", {}, title),
        level && chooser("Order of the list", ORDERS, this.order, choose),
      ),
    ];
  }

  body() {
    const atlas = this.#atlas;
    const { level, graph, order } = atlas.model;
    if (!level)
      return [
        section(
          "Best linked",
          paged(atlas, "nodes", order, 30, (node) => nodeRow(atlas, node, counted(graph.degrees[node], "link"))),
        ),
      ];
    const rows = this.#rows(
      "clusters",
      level.listed.map((index) => clusterAt(level, index)),
      1,
    );
    const properties = { role: "tree", "aria-label": "Clusters", "aria-multiselectable": true };
    const tree = element("div", properties, ...rows);
    tree.onkeydown = (event) => this.#pressed(event, tree);
    (tree.querySelector(`[data-cluster="${this.#current}"]`) ?? tree.firstElementChild)?.setAttribute("tabindex", "0");
    return [tree, this.#tray(level)];
  }

  /** @param {Level} level */
  #tray(level) {
    const atlas = this.#atlas;
    const { graph, state, order } = atlas.model;
    if (!graph.totals.inTray || state.frame?.nodes) return null;
    const opener = button(
      "tray",
      () => toggleTray(atlas),
      { class: "atlas-more" },
      state.trayOpen ? "Put them away" : "Show them",
    );
    const nodes = state.trayOpen ? order.filter((node) => graph.inTray[node]) : [];
    const row = (/** @type {number} */ node) =>
      nodeRow(atlas, node, level.sizes[level.labels[node]] > 1 ? `among ${level.sizes[level.labels[node]]}` : "");
    return section("Set aside", [
      element("p", { class: "atlas-quiet" }, `${trayWords(graph.totals)}.`),
      opener,
      ...paged(atlas, "tray", nodes, 20, row),
    ]);
  }

  /** @param {string} name @param {Cluster[]} clusters @param {number} depth */
  #rows(name, clusters, depth) {
    const { model } = this.#atlas;
    const tightness = (/** @type {Cluster} */ { level, index }) => level.edges[index] / level.sizes[index];
    if (this.order === "coherence") clusters.sort((a, b) => tightness(b) - tightness(a));
    if (this.order === "name")
      clusters.sort((a, b) => model.name(a).localeCompare(model.name(b), undefined, { numeric: true }));
    return paged(this.#atlas, name, clusters, FIRST_ROWS, (cluster) => this.#branch(cluster, depth));
  }

  /** @param {Cluster} cluster @param {number} depth @returns {DocumentFragment} */
  #branch(cluster, depth) {
    const atlas = this.#atlas;
    const { model } = atlas;
    const { level, index, id } = cluster;
    const { selection, hidden } = model.state;
    const parts = model.parts(cluster);
    const [isOpen, isHidden, name] = [this.open.includes(id), hidden.includes(id), model.name(cluster)];
    const [grade, meaning] = model.grade(cluster) ?? [];
    const detail = [sizeAndCoherence(level.sizes[index], level.edges[index]), grade !== "tiny" && grade]
      .filter(Boolean)
      .join(" · ");

    const row = element(
      "div",
      {
        ...{
          class: "atlas-branch",
          role: "treeitem",
          tabindex: -1,
          "data-key": `branch ${id}`,
          "data-cluster": id,
          "data-hidden": isHidden,
        },
        ...{
          "aria-level": depth,
          "aria-selected": selection.clusters.includes(id),
          "aria-expanded": parts.length ? isOpen : undefined,
        },
        ...{ "aria-label": `${name}, ${detail}`, title: grade ? `${name}\n${capitalised(grade)}. ${meaning}` : name },
        ...lighting(atlas, { cluster: id }),
        onfocusin: () => (this.#current = id),
      },
      parts.length
        ? iconButton("open", `${isOpen ? "Hide" : "List"} its ${parts.length} parts`, () => this.#fold(id), {
            tabindex: -1,
            class: "atlas-twist",
          })
        : model.levels.length > level.place + 1 || depth > 1
          ? element("span", { class: "atlas-twist" })
          : null,
      swatch(level.colours[index], grade),
      element(
        "div",
        {},
        element("bdi", {}, name),
        element("small", {}, detail, model.annotation(cluster)?.note && icon("note")),
      ),
      iconButton(
        isHidden ? "shut" : "eye",
        isHidden ? "Show" : "Hide",
        () => model.set({ hidden: toggled(hidden, id), hover: {} }),
        { tabindex: -1, "data-key": `eye ${id}` },
      ),
    );
    row.style.marginLeft = `${12 * (depth - 1)}px`;
    row.onclick = (event) => {
      if (event.target instanceof Element && event.target.closest("button")) return;
      if (event.shiftKey || event.ctrlKey || event.metaKey) toggle(atlas, { cluster: id }, true);
      else goTo(atlas, { cluster: id });
    };
    const branch = new DocumentFragment();
    branch.append(row, ...(isOpen ? this.#rows(`parts ${id}`, parts, depth + 1).flatMap((each) => each || []) : []));
    return branch;
  }

  /** @param {number} id */
  #fold(id) {
    this.open = toggled(this.open, id);
    this.#atlas.redraw();
  }

  /** @param {KeyboardEvent} event @param {HTMLElement} tree */
  #pressed(event, tree) {
    const rows = /** @type {HTMLElement[]} */ ([...tree.querySelectorAll("[role=treeitem]")]);
    const at = rows.findIndex((row) => row === event.target);
    if (at < 0 || event.shiftKey || event.ctrlKey || event.metaKey) return;
    const [row, cluster] = [rows[at], Number(rows[at].dataset.cluster)];
    const walk = (/** @type {HTMLElement | undefined} */ next) => {
      if (!next) return;
      [row.tabIndex, next.tabIndex] = [-1, 0];
      next.focus();
    };
    const parent = () => rows.slice(0, at).findLast((other) => Number(other.ariaLevel) < Number(row.ariaLevel));
    const command = {
      ArrowDown: () => walk(rows[at + 1]),
      ArrowUp: () => walk(rows[at - 1]),
      Home: () => walk(rows[0]),
      End: () => walk(rows.at(-1)),
      ArrowRight: () => row.ariaExpanded === "false" && this.#fold(cluster),
      ArrowLeft: () => (row.ariaExpanded === "true" ? this.#fold(cluster) : walk(parent())),
      Enter: () => goTo(this.#atlas, { cluster }),
      " ": () => toggle(this.#atlas, { cluster }, true),
    }[event.key];
    if (command) event.preventDefault();
    command?.();
  }

  /** Mark the row of what is lit in the picture. @param {HTMLElement} list */
  light(list) {
    const { model } = this.#atlas;
    const { node, cluster, at } = model.state.hover;
    const id = cluster ?? (node === undefined ? undefined : model.clusterOf(node)?.id);
    const row = list.querySelector(`[data-cluster="${id}"]`);
    list.querySelector(".lit")?.classList.remove("lit");
    row?.classList.add("lit");
    if (row && at) reveal(list, row);
  }

  /** Give the keyboard back to the row that it left. @param {HTMLElement} list */
  resume(list) {
    /** @type {HTMLElement | null} */ (list.querySelector('[role=treeitem][tabindex="0"]'))?.focus();
  }
}
