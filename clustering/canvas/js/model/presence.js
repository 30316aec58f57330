// Which nodes are in the picture, and how strongly.

/** @import { Counts } from "../data/types.js" */
/** @import { Colouring } from "./colouring.js" */
/** @import { Cluster, Level } from "./levels.js" */

export const HIDDEN = 0;
export const FAINT = 1;
export const SHOWN = 2;
export const FOLDED = 3; // inside a collapsed cluster: its edges are drawn, and it is not

/** 1 for each node in one of the clusters, which may be of several levels. @param {Cluster[]} clusters @param {number} count */
export function membersMask(clusters, count) {
  const mask = new Uint8Array(count);
  for (const level of new Set(clusters.map((cluster) => cluster.level))) {
    const chosen = new Uint8Array(level.sizes.length);
    for (const cluster of clusters) if (cluster.level === level) chosen[cluster.index] = 1;
    for (let node = 0; node < count; node++) if (chosen[level.labels[node]]) mask[node] = 1;
  }
  return mask;
}

/**
 * What the user has put away, before any emphasis.
 * @param {number} count
 * @param {{frame?: Uint8Array, tray: Counts | null, hidden: Cluster[], alone: Cluster[], collapsed: Cluster[]}} choices
 */
export function presenceOf(count, { frame, tray, hidden, alone, collapsed }) {
  const presence = frame ? Uint8Array.from(frame) : new Uint8Array(count).fill(SHOWN);
  const [away, only, folded] = [hidden, alone, collapsed].map((clusters) => membersMask(clusters, count));
  for (let node = 0; node < count; node++) {
    if (away[node] || (alone.length ? !only[node] : tray?.[node])) presence[node] = HIDDEN;
    else if (folded[node] && presence[node]) presence[node] = FOLDED;
  }
  return presence;
}

/**
 * Hide what the legend has switched off.
 * @param {Uint8Array} presence @param {Colouring} colouring @param {number[]} muted @param {[number, number]} range
 */
export function filtered(presence, { codes, scale }, muted, [low, high]) {
  if (codes && muted.length) return presence.map((state, node) => (muted.includes(codes[node]) ? HIDDEN : state));
  if (!scale || (low <= 0 && high >= 1)) return presence;
  return presence.map((state, node) => (scale.shares[node] >= low && scale.shares[node] <= high ? state : HIDDEN));
}

/** Make all but the nodes in `focus` faint. @param {Uint8Array} presence @param {Uint8Array | null} focus */
export function emphasised(presence, focus) {
  return focus ? presence.map((state, node) => (state === SHOWN && !focus[node] ? FAINT : state)) : presence;
}
