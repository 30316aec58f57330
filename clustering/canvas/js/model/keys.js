// What the colours and signs in the picture mean, for the legend on the screen and in a saved picture.

/** @import { Scale } from "./colouring.js" */
/** @import { Model } from "./model.js" */
import { GREY, NEGATIVE } from "../data/colours.js";
import { toggled } from "../data/memo.js";
import { clusterAt } from "./levels.js";
import { BACKWARD, FORWARD, OPPOSED } from "./network.js";

const MOST_CLUSTERS = 60;

/** @type {Record<string, {title: string, note: string}>} */
export const LAYOUTS = {
  force: { title: "Force layout", note: "Placed by the links alone, knowing nothing of the clusters." },
  grouped: { title: "Grouped layout", note: "Placed by cluster, so the gaps are no evidence of groups." },
  file: { title: "The file's layout", note: "Placed where the file says." },
};

/**
 * @typedef {{label: string, colour: number, count?: number, sign?: string, isOff?: boolean, toggle?: () => void, only?: () => void}} Row
 * @typedef {{title: string, rows?: Row[], scale?: Scale, filters?: boolean}} Key
 */

/** @param {Model} model @returns {Key[]} */
function clusterKey(model) {
  const { level } = model;
  if (!level) return [];
  /** @type {Row[]} */
  const rows = level.listed.slice(0, MOST_CLUSTERS).map((index) => ({
    label: model.name(clusterAt(level, index)),
    colour: level.colours[index],
    count: level.sizes[index],
    isOff: !model.shapes(level).present[index],
  }));
  const more = level.listed.length - rows.length;
  return [{ title: more ? `The ${MOST_CLUSTERS} largest clusters` : "Clusters", rows }];
}

/** The signs other than colours that are in use. @param {Model} model @returns {Row[]} */
export function signsOf(model) {
  const { graph, edges, state } = model;
  const signs = [];
  if (graph.modes)
    signs.push(
      { sign: "●", label: graph.modeNames[0], colour: GREY },
      { sign: "■", label: graph.modeNames[1], colour: GREY },
    );
  // Negative edges come last.
  if ((edges.kinds?.at(-1) ?? 0) & OPPOSED) signs.push({ sign: "╌", label: "negative link", colour: NEGATIVE });
  if ((edges.kinds?.[0] ?? 0) & (FORWARD | BACKWARD))
    signs.push({ sign: "→", label: "direction, shown close up", colour: GREY });
  if (model.lookup) signs.push({ sign: "◎", label: "seed", colour: GREY });
  if (state.betweenMarks && model.isColouredByCluster && model.between()?.size) {
    signs.push({ sign: "◉", label: "between clusters", colour: GREY });
  }
  return signs;
}

/** @param {Model} model @param {boolean} everything Also what the screen shows elsewhere. @returns {Key[]} */
export function keysOf(model, everything) {
  const { colouring, edgeColouring, state } = model;
  const { title, entries, scale } = colouring;
  const rows = entries?.map((entry, at) => ({
    ...entry,
    isOff: state.muted.includes(at),
    toggle: () => model.set({ muted: toggled(state.muted, at), hover: {} }),
    only: () => model.set({ muted: [...entries.keys()].filter((other) => other !== at), hover: {} }),
  }));
  /** @type {Key[]} */
  const keys = rows || scale ? [{ title, rows, scale, filters: true }] : everything ? clusterKey(model) : [];
  if (edgeColouring) keys.push({ title: edgeColouring.title, scale: edgeColouring.scale });
  return keys;
}
