// How some nodes are tied to clusters, counted from the edges that are here.

/** @import { Level } from "./levels.js" */
/** @import { Model } from "./model.js" */
import { clusterAt } from "./levels.js";
import { BACKWARD, FORWARD, OPPOSED, otherEnd } from "./network.js";

/** The clusters that edges from these nodes reach, the best linked first. @param {Model} model @param {Iterable<number>} nodes @param {Level} level */
export function tiesOf(model, nodes, level) {
  const { edges } = model;
  /** @type {Map<number, number>} */
  const links = new Map();
  for (const node of nodes) {
    for (const edge of model.edgesAt(node)) {
      const label = level.labels[otherEnd(edges, edge, node)];
      if (label >= 0 && !((edges.kinds?.[edge] ?? 0) & OPPOSED)) links.set(label, (links.get(label) ?? 0) + 1);
    }
  }
  return [...links]
    .sort((a, b) => b[1] - a[1])
    .map(([index, count]) => ({ cluster: clusterAt(level, index), links: count }));
}

/** A node's edges as seen from it, the heaviest first. @param {Model} model @param {number} node */
export function linksOf(model, node) {
  const { edges, graph } = model;
  const links = Array.from(model.edgesAt(node), (edge) => {
    const kind = edges.kinds?.[edge] ?? 0;
    const [away, back] = edges.sources[edge] === node ? [FORWARD, BACKWARD] : [BACKWARD, FORWARD];
    const flags = { goesOut: Boolean(kind & away), comesIn: Boolean(kind & back), isNegative: Boolean(kind & OPPOSED) };
    return { other: otherEnd(edges, edge, node), weight: edges.weights?.[edge], ...flags };
  });
  return links.sort((a, b) => (b.weight ?? 0) - (a.weight ?? 0) || graph.degrees[b.other] - graph.degrees[a.other]);
}
