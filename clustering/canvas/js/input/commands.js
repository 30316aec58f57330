// What the mouse, the keys and the panel can all ask for.

/** @import { Atlas } from "../atlas.js" */
/** @import { Selection, Target } from "../data/types.js" */
import { toggled } from "../data/memo.js";
import { numbersOf } from "../model/network.js";
import { FOLDED } from "../model/presence.js";
import { ALL_SHOWN, NOTHING, UNFILTERED } from "../model/state.js";

/** @param {Atlas} atlas @param {Partial<Selection>} chosen @param {boolean} listOpen Whether the panel stays on the list. */
export function select(atlas, chosen, listOpen = false) {
  const selection = { ...NOTHING, ...chosen };
  const isNew = JSON.stringify(selection) !== JSON.stringify(atlas.model.state.selection);
  atlas.model.set(isNew ? { selection, listOpen } : { listOpen });
  if (!isNew) return;
  atlas.extension.listeners.forEach((listener) => listener(selection));
  atlas.emit("select", { nodes: numbersOf(atlas.model.graph, selection.nodes), clusters: selection.clusters });
}

/** Add a node or a cluster to the selection, or take it out. @param {Atlas} atlas @param {Target} target */
export function toggle(atlas, { node, cluster }, listOpen = false) {
  const { model } = atlas;
  const { nodes, clusters } = model.state.selection;
  // Beside selected clusters a node stands for its own, and beside selected nodes a cluster for its members.
  const id = cluster ?? (clusters.length && node !== undefined ? model.clusterOf(node)?.id : undefined);
  const [chosen] = model.clusters(id === undefined ? [] : [id]);
  if (chosen && nodes.length && !listOpen) select(atlas, { nodes: [...new Set([...nodes, ...model.members(chosen)])] });
  else if (chosen) select(atlas, { clusters: toggled(clusters, chosen.id) }, listOpen);
  else if (node !== undefined) select(atlas, { nodes: toggled(nodes, node) });
}

/** Select a node or a cluster, bring it back if it was put away, and fly to it. @param {Atlas} atlas @param {Target} target */
export function goTo(atlas, { node, cluster: id }) {
  const { model, viewport } = atlas;
  const [cluster] = model.clusters(id === undefined ? [] : [id]);
  const nodes = cluster ? model.members(cluster) : node === undefined ? [] : [node];
  const isThere = (/** @type {number} */ each) => model.present[each] && (cluster || model.present[each] !== FOLDED);
  if (nodes.length && !nodes.some(isThere)) {
    model.set({ ...ALL_SHOWN, ...UNFILTERED, trayOpen: model.state.trayOpen || Boolean(model.graph.inTray[nodes[0]]) });
  }
  model.set({ hover: {} });
  if (cluster) {
    select(atlas, { clusters: [cluster.id] });
    viewport.frameCluster(cluster);
  } else if (node !== undefined) {
    select(atlas, { nodes: [node] });
    viewport.visit(node);
  }
}

/** @param {Atlas} atlas @param {number} level */
export function showLevel(atlas, level) {
  if (!atlas.model.levels[level]) return;
  if (atlas.model.state.selection.clusters.length) select(atlas, NOTHING);
  atlas.model.set({ level, followZoom: false });
  atlas.emit("level", { level });
}

/** @param {Atlas} atlas @param {string} colourBy */
export function colourBy(atlas, colourBy) {
  atlas.model.set({ colourBy, ...UNFILTERED });
  if (colourBy === "confidence" && !atlas.model.state.parts.confidence) atlas.emit("confidence");
}

/** @param {Atlas} atlas */
export function closeLookup(atlas) {
  atlas.model.set({ lookupOpen: false });
  atlas.emit("close_lookup");
}

/** Move nodes from where `from` has them, by a distance in the layout's units. @param {Atlas} atlas @param {Iterable<number>} nodes @param {Float32Array} from @param {number} across @param {number} up */
export function shift({ model, viewport }, nodes, from, across, up) {
  const moved = from.slice();
  for (const node of nodes) {
    moved[2 * node] += across;
    moved[2 * node + 1] += up;
  }
  model.set({ moved, camera: viewport.camera });
}

/** Tell the host where these nodes now are. @param {Atlas} atlas @param {number[]} nodes */
export function keepPlaces(atlas, nodes) {
  const { places, graph } = atlas.model;
  const positions = nodes.flatMap((node) => [places[2 * node], places[2 * node + 1]]);
  atlas.emit("positions", { nodes: numbersOf(graph, nodes), positions });
}

/** @param {Atlas} atlas */
export function toggleTray({ model, viewport }) {
  const from = viewport.camera;
  model.set({ trayOpen: !model.state.trayOpen });
  viewport.fly(null, from);
}
