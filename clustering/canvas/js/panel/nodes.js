// The side panel's pages on a node, on several, and on a lookup.

/** @import { Atlas } from "../atlas.js" */
/** @import { Lookup } from "../data/types.js" */
import { brief, counted, percent, whole } from "../data/words.js";
import { colourBy, select } from "../input/commands.js";
import { attributesOf, placesOf } from "../model/network.js";
import { linksOf, tiesOf } from "../model/ties.js";
import { button, element, facts } from "../ui/dom.js";
import { clusterRow, nodeRow, paged, section, tickedRow } from "./rows.js";

/** @param {string} text */
function title(text) {
  return element("div", { class: "atlas-title" }, element("b", { class: "atlas-name" }, text));
}

/** @param {Atlas} atlas @param {number} node */
export function nodePage(atlas, node) {
  const { model } = atlas;
  const { graph, level, state } = model;
  const cluster = model.clusterOf(node);
  const further = model.between()?.get(node) ?? [];
  const own = further.length ? percent(1 - further.reduce((sum, { share }) => sum + share, 0)) : "";
  const links = linksOf(model, node);
  const confidence = state.parts.confidence ? [["confidence", percent(state.parts.confidence[node])]] : [];
  const ties = level ? tiesOf(model, [node], level) : [];

  /** @param {string} heading @param {typeof links} some */
  const linked = (heading, some) =>
    section(
      `${heading} (${whole(some.length)})`,
      paged(atlas, heading, some, 12, ({ other, weight }) =>
        nodeRow(atlas, other, weight === undefined ? "" : brief(weight)),
      ),
    );
  const positive = links.filter((link) => !link.isNegative);
  return [
    title(graph.names[node]),
    facts([
      ["links", whole(state.frame?.edges ? positive.length : graph.degrees[node])],
      ...confidence,
      ...attributesOf(graph, node),
    ]),
    section(further.length ? "Between clusters" : "Cluster", [
      cluster && clusterRow(atlas, cluster, own),
      ...further.map((other) => clusterRow(atlas, other.cluster, percent(other.share))),
    ]),
    section(
      "Its links lead to",
      ties.length > 1 ? paged(atlas, "ties", ties, 4, (tie) => clusterRow(atlas, tie.cluster, whole(tie.links))) : [],
    ),
    linked(
      "Both ways",
      positive.filter((link) => link.goesOut && link.comesIn),
    ),
    linked(
      "Out to",
      positive.filter((link) => link.goesOut && !link.comesIn),
    ),
    linked(
      "In from",
      positive.filter((link) => !link.goesOut && link.comesIn),
    ),
    linked(
      graph.numbers ? "Neighbours in view" : "Neighbours",
      positive.filter((link) => !link.goesOut && !link.comesIn),
    ),
    linked(
      "Negative links",
      links.filter((link) => link.isNegative),
    ),
  ];
}

/** How some nodes are spread over the clusters. @param {Atlas} atlas @param {number[]} nodes */
function spread(atlas, nodes) {
  const { model } = atlas;
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const node of nodes) {
    const id = model.clusterOf(node)?.id;
    if (id !== undefined) counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  const clusters = model.clusters([...counts].sort((a, b) => b[1] - a[1]).map(([id]) => id));
  const row = (/** @type {typeof clusters[0]} */ each) =>
    clusterRow(atlas, each, `${whole(counts.get(each.id) ?? 0)} of ${whole(each.level.sizes[each.index])}`);
  return section("In these clusters", paged(atlas, "spread", clusters, 5, row));
}

/** @param {Atlas} atlas @param {number[]} nodes */
export function nodesPage(atlas, nodes) {
  const { degrees } = atlas.model.graph;
  const rows = paged(atlas, "nodes", nodes, 25, (node) => tickedRow(atlas, node, counted(degrees[node], "link")));
  return [title(`${counted(nodes.length, "node")} selected`), spread(atlas, nodes), section("Nodes", rows)];
}

/** @param {Atlas} atlas @param {Lookup} lookup */
export function lookupPage(atlas, { members, seeds, conductance, warnings }) {
  const { graph, state } = atlas.model;
  const nodes = placesOf(graph, members);
  const isPotential = state.colourBy === "potential";
  const around = nodes
    .slice(0, Math.min(2, seeds))
    .map((node) => graph.names[node])
    .join(", ");
  return [
    title(`Around ${around}${seeds > 2 ? ` and ${whole(seeds - 2)} more` : ""}`),
    element(
      "p",
      {},
      element("b", {}, `${counted(members.length, "node")}. `),
      `Of their links ${percent(conductance)} leave the group. It was found from its surroundings alone, so it can differ from the clusters.`,
    ),
    ...warnings.map((text) => element("p", { class: "atlas-warning" }, text)),
    element(
      "div",
      { class: "atlas-buttons" },
      button("Select members", () => select(atlas, { nodes })),
      button(
        "potential",
        () => colourBy(atlas, isPotential ? "cluster" : "potential"),
        { "aria-pressed": isPotential },
        "Colour by potential",
      ),
    ),
    spread(atlas, nodes),
    section(
      "Members, closest first",
      paged(atlas, "members", nodes, 25, (node) => nodeRow(atlas, node, nodes.indexOf(node) < seeds ? "seed" : "")),
    ),
  ];
}
