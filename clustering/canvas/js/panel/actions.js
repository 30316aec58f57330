// What can be done with the selection. The side panel and the right-click menu offer the same.

/** @import { Atlas } from "../atlas.js" */
/** @import { Point } from "../data/types.js" */
/** @import { Cluster, Level } from "../model/levels.js" */
import { counted } from "../data/words.js";
import { select } from "../input/commands.js";
import { clusterAt } from "../model/levels.js";
import { numbersOf } from "../model/network.js";
import { folded } from "../model/search.js";
import { tiesOf } from "../model/ties.js";
import { button, element, refill, swatch } from "../ui/dom.js";

const MOST_CHOICES = 40;

/** @typedef {{label: string, help: string, run: (anchor: HTMLElement | Point) => void, event?: string, when?: boolean}} Action */

/**
 * Ask for a cluster. Those with the most links to `nodes` come first.
 * @param {Atlas} atlas @param {HTMLElement | Point} anchor
 * @param {{label: string, nodes: ArrayLike<number> & Iterable<number>, level: Level}} about @param {(cluster: Cluster) => void} choose
 */
function pickCluster({ model, controls }, anchor, { label, nodes, level }, choose) {
  const links = new Map(tiesOf(model, nodes, level).map((tie) => [tie.cluster.index, tie.links]));
  const homes = new Set(Array.from(nodes, (node) => level.labels[node]));
  const others = [...new Set([...links.keys(), ...level.listed])].filter(
    (index) => homes.size > 1 || !homes.has(index),
  );
  const list = element("div", { class: "atlas-picks" });
  const box = element("input", { type: "search", placeholder: label, "aria-label": label });

  /** @param {Cluster} cluster */
  function row(cluster) {
    const press = () => {
      controls.popover.close();
      choose(cluster);
    };
    const detail = element("small", {}, counted(links.get(cluster.index) ?? 0, "link"));
    return button(
      String(cluster.id),
      press,
      { class: "atlas-row" },
      swatch(level.colours[cluster.index]),
      element("bdi", {}, model.name(cluster)),
      detail,
    );
  }
  function fill() {
    const found = others
      .map((index) => clusterAt(level, index))
      .filter((each) => folded(model.name(each)).includes(folded(box.value.trim())));
    refill(
      list,
      ...found.slice(0, MOST_CHOICES).map(row),
      !found.length && element("p", { class: "atlas-quiet" }, "No such cluster."),
    );
  }
  box.oninput = fill;
  box.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    list.querySelector("button")?.click();
  };
  fill();
  controls.popover.open(anchor, label, box, list);
}

/** @param {Atlas} atlas @param {number[]} nodes @returns {Action[]} */
function forNodes(atlas, nodes) {
  const { model, viewport } = atlas;
  const { level, graph, state } = model;
  const numbers = () => numbersOf(graph, nodes);
  const canEdit = Boolean(level) && !state.frame?.labels;
  /** @param {string} kind @param {object} details */
  function regroup(kind, details = {}) {
    atlas.emit(kind, { nodes: numbers(), level: level?.place, ...details });
    select(atlas, {});
  }
  return [
    {
      label: "Look up",
      help: "Find the group around these nodes, from their surroundings alone",
      event: "lookup",
      run: () => atlas.emit("lookup", { nodes: numbers() }),
    },
    {
      ...{ label: "Move to…", help: "Put these nodes into another cluster", event: "move", when: canEdit },
      run: (anchor) =>
        level &&
        pickCluster(atlas, anchor, { label: "Move to which cluster?", nodes, level }, ({ id }) =>
          regroup("move", { to: id }),
        ),
    },
    {
      label: "Make a cluster",
      help: "Make these nodes a cluster of their own",
      event: "make",
      when: canEdit,
      run: () => regroup("make"),
    },
    {
      ...{ label: "Add neighbours", help: "Select the nodes that these are linked to as well" },
      run: () => select(atlas, { nodes: [...new Set([...nodes, ...nodes.flatMap((node) => model.neighbours(node))])] }),
    },
    {
      label: "Zoom to",
      help: "Fly there",
      run: () => viewport.frame(nodes.length > 1 ? nodes : [...nodes, ...model.neighbours(nodes[0])]),
    },
  ];
}

/** @param {Atlas} atlas @param {Cluster[]} clusters @returns {Action[]} */
function editsOf(atlas, clusters) {
  const { model, controls } = atlas;
  const [{ level, id, index }] = clusters;
  const isOne = clusters.length === 1;
  const canEdit = !model.state.frame?.labels && clusters.every((each) => each.level === level);
  const merge = (/** @type {number[]} */ ids) => atlas.emit("merge", { clusters: ids, level: level.place });
  return [
    {
      label: "Rename",
      help: "Give it your own name",
      event: "rename",
      when: isOne && model.state.view.panel,
      run: () => controls.panel.rename(),
    },
    {
      label: "Merge",
      help: "Join these clusters into one",
      event: "merge",
      when: canEdit && !isOne,
      run: () => merge(clusters.map((each) => each.id)),
    },
    {
      ...{ label: "Merge with…", help: "Join it to another cluster", event: "merge", when: canEdit && isOne },
      run: (anchor) =>
        pickCluster(
          atlas,
          anchor,
          { label: "Merge with which cluster?", nodes: model.members(clusters[0]), level },
          (other) => merge([id, other.id]),
        ),
    },
    {
      ...{
        label: "Split",
        help: "Look for groups inside it",
        event: "split",
        when: canEdit && isOne && level.sizes[index] > 1,
      },
      run: () => atlas.emit("split", { cluster: id, level: level.place }),
    },
  ];
}

/** @param {Atlas} atlas @param {Cluster[]} clusters @returns {Action[]} */
function viewsOf(atlas, clusters) {
  const { model, viewport } = atlas;
  const ids = clusters.map(({ id }) => id);

  /** @param {"hidden" | "collapsed" | "alone"} list @param {[string, string]} labels @param {string} help @returns {Action} */
  function switched(list, labels, help) {
    const isOn = ids.every((id) => model.state[list].includes(id));
    function run() {
      const [from, others] = [
        viewport.camera,
        list === "alone" ? [] : model.state[list].filter((id) => !ids.includes(id)),
      ];
      model.set({ [list]: isOn ? others : [...others, ...ids] });
      if (list === "alone") viewport.fly(null, from);
      else if (!isOn) select(atlas, {}); // or the rest would stay faint around nothing
    }
    return { label: labels[Number(isOn)], help: isOn ? "Put it back as it was" : help, run };
  }
  return [
    switched("alone", ["Show alone", "Show the rest"], "Hide everything else"),
    switched("collapsed", ["Collapse", "Expand"], "Draw it as one disc"),
    switched("hidden", ["Hide", "Show"], "Take it out of the picture"),
    {
      label: "Zoom to",
      help: "Fly there",
      run: () => (ids.length > 1 ? viewport.frame(model.selectedNodes) : viewport.frameCluster(clusters[0])),
    },
    {
      label: "Select members",
      help: "Select its nodes",
      when: !model.graph.numbers,
      run: () => select(atlas, { nodes: model.selectedNodes }),
    },
  ];
}

/** @param {Atlas} atlas @param {Point} [pixel] Where the menu is, if these are for a menu. */
export function actionButtons(atlas, pixel) {
  const { model, controls } = atlas;
  const { nodes } = model.state.selection;
  const clusters = model.clusters(model.state.selection.clusters);
  const actions = nodes.length
    ? forNodes(atlas, nodes)
    : clusters.length
      ? [...editsOf(atlas, clusters), ...viewsOf(atlas, clusters)]
      : [];
  const offered = actions.filter(({ event, when = true }) => when && (!event || atlas.offers(event)));
  return offered.map(({ label, help, run, event }) => {
    const press = () => {
      if (pixel) controls.popover.close();
      run(pixel ?? made);
    };
    const made = button(label, press, { title: help, class: event && "atlas-edit" });
    return made;
  });
}
