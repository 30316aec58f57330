// What the pages of the side panel are made of.

/** @import { Atlas } from "../atlas.js" */
/** @import { Target } from "../data/types.js" */
/** @import { Cluster } from "../model/levels.js" */
/** @import { Child } from "../ui/dom.js" */
import { toggled } from "../data/memo.js";
import { whole } from "../data/words.js";
import { goTo, select } from "../input/commands.js";
import { button, element, swatch } from "../ui/dom.js";

const MORE = 100; // rows that a list grows by

/** Listeners that light something in the picture while its row has the pointer or the keyboard. @param {Atlas} atlas @param {Target} target */
export function lighting({ model }, target) {
  const [on, off] = [
    () => model.set({ hover: target }),
    () => model.state.hover === target && model.set({ hover: {} }),
  ];
  const onfocus = (/** @type {FocusEvent} */ event) =>
    event.target instanceof Element && event.target.matches(":focus-visible") && on();
  return { onmousemove: () => model.state.hover === target || on(), onmouseleave: off, onfocus, onblur: off };
}

/** @param {Atlas} atlas @param {Cluster} cluster @param {string} detail */
export function clusterRow(atlas, cluster, detail) {
  const target = { cluster: cluster.id };
  const name = atlas.model.name(cluster);
  const properties = { class: "atlas-row", title: name, ...lighting(atlas, target) };
  const dot = swatch(cluster.level.colours[cluster.index], atlas.model.grade(cluster)?.[0]);
  return button(
    `cluster ${cluster.id}`,
    () => goTo(atlas, target),
    properties,
    dot,
    element("bdi", {}, name),
    element("small", {}, detail),
  );
}

/** @param {Atlas} atlas @param {number} node @param {string} detail @param {number} [colour] */
export function nodeRow(atlas, node, detail, colour = atlas.model.colouring.paint[node]) {
  const name = atlas.model.graph.names[node];
  const properties = { class: "atlas-row", title: name, ...lighting(atlas, { node }) };
  return button(
    `node ${node}`,
    () => goTo(atlas, { node }),
    properties,
    swatch(colour),
    element("bdi", {}, name),
    element("small", {}, detail),
  );
}

/** A node's row with a box that selects it, which is the keyboard's lasso. @param {Atlas} atlas @param {number} node @param {string} detail */
export function tickedRow(atlas, node, detail) {
  const { model } = atlas;
  const onchange = () => select(atlas, { ...model.state.selection, nodes: toggled(model.state.selection.nodes, node) });
  const label = `Select ${model.graph.names[node]}`;
  const box = element("input", {
    type: "checkbox",
    "aria-label": label,
    "data-key": `tick ${node}`,
    checked: model.state.selection.nodes.includes(node),
    onchange,
  });
  return element("div", { class: "atlas-ticked" }, nodeRow(atlas, node, detail), box);
}

/** Nothing, if there is nothing to put in it. @param {string} title @param {Child[]} children @param {string} [help] */
export function section(title, children, help) {
  return (
    children.some(Boolean) &&
    element(
      "section",
      {},
      element("div", { class: "atlas-heading", role: "heading", "aria-level": 4, title: help }, title),
      ...children,
    )
  );
}

/**
 * The first rows of a list, and a button for more.
 * @template Item
 * @param {Atlas} atlas @param {string} name @param {ArrayLike<Item>} items @param {number} first @param {(item: Item) => Child} row
 */
export function paged({ controls: { panel } }, name, items, first, row) {
  const wanted = panel.lengths[name] ?? first;
  const count = items.length <= wanted + 1 ? items.length : wanted;
  const rows = Array.from({ length: count }, (_, at) => row(items[at]));
  const more = () => panel.lengthen(name, count + MORE);
  return [
    ...rows,
    count < items.length &&
      button(`more ${name}`, more, { class: "atlas-more" }, `${whole(items.length - count)} more`),
  ];
}
