// Reading the story: one window as a frame for the canvas, and one node through all windows.

/** @import { Frame } from "../../canvas/js/data/types.js" */
/** @import { Stay, Story } from "./types.js" */
import { FAINT, SHOWN } from "../../canvas/js/model/presence.js";

const NEGATIVE = 4; // the bit of an edge's kind

/** Nodes without a record in this window stay in their places, faint and grey. @param {Story} story @param {number} window @returns {Frame} */
export function frameOf(story, window) {
  const labels = new Int32Array(story.nodeNames.length).fill(-1);
  const nodes = new Uint8Array(labels.length).fill(FAINT);
  /** @type {Map<number, number>} */
  const places = new Map();
  for (let at = story.memberCuts[window]; at < story.memberCuts[window + 1]; at++) {
    if (!places.has(story.ids[at])) places.set(story.ids[at], places.size);
    labels[story.members[at]] = places.get(story.ids[at]) ?? -1;
    nodes[story.members[at]] = SHOWN;
  }
  const ids = [...places.keys()];
  const [first, stop] = [story.linkCuts[window], story.linkCuts[window + 1]];
  return {
    labels,
    nodes,
    clusters: { ids, names: ids.map((id) => story.names[id]), colours: ids.map((id) => story.colours[id]) },
    edges: {
      sources: story.sources.subarray(first, stop),
      targets: story.targets.subarray(first, stop),
      kinds: story.opposed?.subarray(first, stop).map((is) => is * NEGATIVE),
    },
    caption: story.windows[window],
  };
}

/** A node's cluster in each window, or -1 where it has no record. @param {Story} story @param {number} node */
export function clustersOf({ windows, memberCuts, members, ids }, node) {
  return windows.map((_, window) => {
    const at = members.subarray(memberCuts[window], memberCuts[window + 1]).indexOf(node);
    return at < 0 ? -1 : ids[memberCuts[window] + at];
  });
}

/** A stay lasts through the windows in which the node is away. @param {number[]} clusters */
export function staysOf(clusters) {
  /** @type {Stay[]} */
  const stays = [];
  clusters.forEach((cluster, window) => {
    const stay = stays.at(-1);
    if (stay?.cluster === cluster) stay.last = window;
    else if (cluster >= 0) stays.push({ first: window, last: window, cluster });
  });
  return stays;
}

/** The windows in which a cluster has members. @param {Story} story @param {number} cluster */
export function lifeOf({ windows, memberCuts, ids }, cluster) {
  return [...windows.keys()].filter((window) =>
    ids.subarray(memberCuts[window], memberCuts[window + 1]).includes(cluster),
  );
}

/** The one of `windows` that is closest to `window`. @param {number[]} windows @param {number} window */
export function nearest(windows, window) {
  return windows.reduce(
    (best, each) => (Math.abs(each - window) < Math.abs(best - window) ? each : best),
    windows[0] ?? window,
  );
}
