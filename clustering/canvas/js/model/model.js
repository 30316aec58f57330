// The state of one canvas, and everything that follows from it.

/** @import { Column, Edges, Graph, Lookup, Parts, Selection, State } from "../data/types.js" */
/** @import { Cluster, Level } from "./levels.js" */
import { RAMP } from "../data/colours.js";
import { memo } from "../data/memo.js";
import { byAttribute, byCluster, byLength, byPotential, byScale } from "./colouring.js";
import { byId, childrenOf, clusterAt, levelsOf, levelsOfFrame, shapesOf } from "./levels.js";
import { byImportance, grouped, itemsOf, otherEnd, placeOf, placesOf, relativeSizes } from "./network.js";
import { emphasised, filtered, membersMask, presenceOf } from "./presence.js";

/** @typedef {Map<number, Cluster>} Index */

/** @param {Index} index @param {number[]} ids Those that name no cluster here are left out. */
function known(index, ids) {
  return ids.flatMap((id) => index.get(id) ?? []);
}

/** A value for each level, worked out when first asked for. @template Value @param {(level: Level) => Value} compute */
function perLevel(compute) {
  /** @type {WeakMap<Level, Value>} */
  const values = new WeakMap();
  return (/** @type {Level} */ level) => {
    if (!values.has(level)) values.set(level, compute(level));
    return /** @type {Value} */ (values.get(level));
  };
}

export class Model {
  #changed;

  /** @param {State} state @param {() => void} changed */
  constructor(state, changed) {
    this.state = state;
    this.#changed = changed;
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    this.state = { ...this.state, ...changes };
    this.#changed();
  }

  get graph() {
    return this.state.parts.graph;
  }

  get count() {
    return this.graph.names.length;
  }

  /** @returns {Edges} */
  get edges() {
    return this.state.frame?.edges ?? this.graph;
  }

  #incident = memo((/** @type {Edges} */ edges, /** @type {number} */ count) =>
    grouped(count, [edges.sources, edges.targets]),
  );

  /** @param {number} node */
  edgesAt(node) {
    return itemsOf(this.#incident(this.edges, this.count), node);
  }

  /** @param {number} node */
  neighbours(node) {
    return [...new Set(Array.from(this.edgesAt(node), (edge) => otherEnd(this.edges, edge, node)))];
  }

  #sizes = memo((/** @type {Graph} */ graph, /** @type {string} */ sizeBy) => {
    const column = graph.columns.find(({ name }) => `attribute:${name}` === sizeBy);
    const values = sizeBy === "same" ? undefined : (column?.numbers ?? graph.degrees);
    const sizes = relativeSizes(values, graph.names.length);
    return { sizes, order: byImportance(column ? sizes : graph.degrees) };
  });

  get sizes() {
    return this.#sizes(this.graph, this.state.sizeBy).sizes;
  }

  /** The nodes, most important first. */
  get order() {
    return this.#sizes(this.graph, this.state.sizeBy).order;
  }

  #levels = memo(levelsOf);
  #frameLevels = memo(levelsOfFrame);

  get levels() {
    const { frame, parts } = this.state;
    if (frame?.labels && frame.clusters)
      return this.#frameLevels(frame.labels, frame.clusters, frame.nodes, this.edges);
    return this.#levels(parts.clusters, parts.style?.colours);
  }

  /** The level on show. A bare graph has none. @returns {Level | undefined} */
  get level() {
    return this.levels[Math.min(this.state.level, this.levels.length - 1)];
  }

  #index = memo(byId);

  get index() {
    return this.#index(this.levels);
  }

  /** @param {number[]} ids */
  clusters(ids) {
    return known(this.index, ids);
  }

  /** @param {number} node */
  clusterOf(node, level = this.level) {
    return level && level.labels[node] >= 0 ? clusterAt(level, level.labels[node]) : undefined;
  }

  #children = memo(childrenOf);

  /** @param {Cluster} cluster */
  children({ level, index }) {
    const groups = this.#children(this.levels)[level.place];
    return groups ? Array.from(itemsOf(groups, index), (child) => clusterAt(this.levels[level.place + 1], child)) : [];
  }

  /** What a cluster divides into on the first finer level that divides it, largest first. @param {Cluster} cluster @returns {Cluster[]} */
  parts(cluster) {
    const children = this.children(cluster);
    return children.length === 1 ? this.parts(children[0]) : children;
  }

  #members = memo((/** @type {Int32Array} */ order) =>
    perLevel((level) => grouped(level.sizes.length, [level.labels], order)),
  );

  /** A cluster's nodes, most important first. @param {Cluster} cluster */
  members({ level, index }) {
    return itemsOf(this.#members(this.order)(level), index);
  }

  /** @param {Cluster} cluster */
  name(cluster) {
    const { frame, parts } = this.state;
    if (frame?.labels && frame.clusters) return frame.clusters.names[cluster.index];
    const { place } = cluster.level;
    const names = parts.style?.level === place ? parts.style.names : parts.names?.[place];
    const given = this.annotation(cluster)?.name || names?.[cluster.index];
    return given ?? this.graph.names[this.members(cluster)[0]] ?? "";
  }

  /** @param {Cluster} cluster */
  annotation({ id }) {
    return this.state.frame?.labels ? undefined : this.state.parts.style?.annotations[id];
  }

  /** @param {Level | undefined} level */
  #insight(level) {
    return level && !this.state.frame?.labels ? this.state.parts.insight?.levels[level.place] : undefined;
  }

  /** A word for how far to trust a cluster, and a sentence on that word. @param {Cluster} cluster */
  grade({ level, index }) {
    return this.state.parts.insight?.grades[this.#insight(level)?.grades[index] ?? -1];
  }

  #between = memo((/** @type {Graph} */ graph, /** @type {Parts["insight"]} */ insight) =>
    perLevel((level) => {
      /** @type {Map<number, {cluster: Cluster, share: number}[]>} */
      const found = new Map();
      const { nodes = [], clusters = [], shares = [] } = insight?.levels[level.place] ?? {};
      nodes.forEach((number, at) => {
        const node = placeOf(graph, number);
        const further = { cluster: clusterAt(level, clusters[at]), share: shares[at] };
        if (node >= 0) found.set(node, [...(found.get(node) ?? []), further]);
      });
      return found;
    }),
  );

  /** For each node that lies between clusters, its further ones, the strongest first. */
  between(level = this.level) {
    return level && this.#between(this.graph, this.#insight(level) && this.state.parts.insight)(level);
  }

  get lookup() {
    return this.state.lookupOpen ? this.state.parts.lookup : undefined;
  }

  #byCluster = memo(byCluster);
  #byAttribute = memo((/** @type {Column} */ column, /** @type {boolean} */ otherwise) =>
    byAttribute(column, otherwise, this.state.view.hues),
  );
  #byPotential = memo(byPotential);
  #byDegree = memo((/** @type {Graph} */ graph) => byScale("Links", Float64Array.from(graph.degrees), RAMP));
  #byConfidence = memo((/** @type {Float32Array} */ values) =>
    byScale("Confidence", values, this.state.view.doubtScale, { low: "doubtful", high: "certain" }),
  );

  /** By what the user chose, or by cluster where that is not to be had. */
  get colouring() {
    const { colourBy, parts } = this.state;
    const column = this.graph.columns.find(({ name }) => [`attribute:${name}`, `otherwise:${name}`].includes(colourBy));
    if (column) return this.#byAttribute(column, colourBy.startsWith("otherwise"));
    if (colourBy === "degree") return this.#byDegree(this.graph);
    if (colourBy === "potential" && this.lookup) return this.#byPotential(this.graph, this.lookup);
    if (colourBy === "confidence" && parts.confidence) return this.#byConfidence(parts.confidence);
    return this.#byCluster(this.level, this.count);
  }

  get isColouredByCluster() {
    return !this.colouring.entries && !this.colouring.scale;
  }

  #byLength = memo(byLength);

  get edgeColouring() {
    const { frame, parts, edgesBy } = this.state;
    const lengths = frame?.lengths ?? (edgesBy === "length" && !frame?.edges ? parts.lengths : undefined);
    return lengths && this.#byLength(lengths);
  }

  #unfiltered = memo(
    /**
     * @param {Graph} graph @param {Index} index @param {Uint8Array | undefined} frame @param {boolean} trayOpen
     * @param {number[][]} ids
     */
    (graph, index, frame, trayOpen, ...ids) => {
      const [hidden, alone, collapsed] = ids.map((each) => known(index, each));
      const tray = trayOpen || frame ? null : graph.inTray;
      return presenceOf(graph.names.length, { frame, tray, hidden, alone, collapsed });
    },
  );
  #filtered = memo(filtered);

  /** Each node's presence, with no regard to the selection. */
  get present() {
    const { frame, trayOpen, hidden, alone, collapsed, muted, range } = this.state;
    const unfiltered = this.#unfiltered(this.graph, this.index, frame?.nodes, trayOpen, hidden, alone, collapsed);
    return this.#filtered(unfiltered, this.colouring, muted, range);
  }

  #focus = memo(
    /** @param {Selection} selection @param {Index} index @param {Lookup | undefined} lookup @param {Edges} _edges */
    ({ nodes, clusters }, index, lookup, _edges) => {
      const chosen = known(index, clusters);
      if (!nodes.length && !chosen.length && !lookup) return null;
      const mask = membersMask(chosen, this.count);
      const near = nodes.length === 1 ? this.neighbours(nodes[0]) : [];
      for (const node of [...nodes, ...near, ...placesOf(this.graph, lookup?.members ?? [])]) mask[node] = 1;
      return mask;
    },
  );

  /** 1 for the nodes that the selection or a lookup brings forward. Null if there is neither. */
  get focus() {
    return this.#focus(this.state.selection, this.index, this.lookup, this.edges);
  }

  #emphasised = memo(emphasised);

  get presence() {
    return this.#emphasised(this.present, this.focus);
  }

  /** The cluster whose card is on show. */
  get subject() {
    const { selection, listOpen, view } = this.state;
    return view.panel && !listOpen && selection.clusters.length === 1
      ? this.index.get(selection.clusters[0])
      : undefined;
  }

  /** The selected nodes, or else the members of the selected clusters. */
  get selectedNodes() {
    const { nodes, clusters } = this.state.selection;
    return nodes.length ? nodes : this.clusters(clusters).flatMap((cluster) => [...this.members(cluster)]);
  }

  /** Where the nodes are headed: by the layout, or by an extension's frame. */
  get laidOut() {
    return this.state.frame?.points ?? this.state.parts.layout.points;
  }

  get places() {
    return this.state.moved ?? this.laidOut;
  }

  #shapes = memo(
    /** @param {Float32Array} places @param {Uint8Array} present @param {Parts["discs"]} discs */
    (places, present, discs) => perLevel((level) => shapesOf(level, places, present, discs?.[level.place])),
  );

  /** @param {Level} level */
  shapes(level) {
    return this.#shapes(this.places, this.present, this.state.parts.discs)(level);
  }

  #points = memo(
    /** @param {Float32Array} places @param {Index} index @param {number[]} collapsed */
    (places, index, collapsed) => {
      const clusters = known(index, collapsed).sort((a, b) => b.level.place - a.level.place);
      const points = clusters.length ? places.slice() : places;
      for (const cluster of clusters) {
        const { x, y } = this.shapes(cluster.level);
        for (const node of this.members(cluster)) points.set([x[cluster.index], y[cluster.index]], 2 * node);
      }
      return points;
    },
  );

  /** Where the nodes are drawn: the members of a collapsed cluster are all at its middle. */
  get points() {
    return this.#points(this.places, this.index, this.state.collapsed);
  }
}
