// The nested clusterings, and where their clusters lie.

/** @import { Edges, Frame, Partition, Point } from "../data/types.js" */
/** @import { Groups } from "./network.js" */
import { fromHex } from "../data/colours.js";
import { grouped } from "./network.js";

/**
 * @typedef {Partition & {place: number, colours: Uint32Array, listed: number[]}} Level
 *   `listed` has the clusters outside the tray, largest first.
 * @typedef {{level: Level, index: number, id: number}} Cluster
 * @typedef {{x: Float32Array, y: Float32Array, radius: Float32Array, present: Int32Array, count: number, middle: Point, reach: number}} Shapes
 *   `count`, `middle` and `reach` are of all nodes in the picture.
 */

/** @param {Partition} partition @param {Uint32Array} colours @param {number} place @returns {Level} */
function levelOf(partition, colours, place) {
  const { sizes, isPiece } = partition;
  const listed = [...sizes.keys()].filter((index) => sizes[index] && !isPiece[index]);
  return { ...partition, colours, place, listed: listed.sort((a, b) => sizes[b] - sizes[a]) };
}

/** @param {Partition[] | undefined} partitions @param {Uint32Array[] | undefined} colours */
export function levelsOf(partitions, colours) {
  return partitions && colours ? partitions.map((each, place) => levelOf(each, colours[place], place)) : [];
}

/**
 * The one level of an extension's frame. Its counts are of the nodes and edges on show.
 * @param {Int32Array} labels @param {NonNullable<Frame["clusters"]>} clusters
 * @param {Uint8Array | undefined} shown @param {Edges} edges
 */
export function levelsOfFrame(labels, { ids, colours }, shown, { sources, targets }) {
  const [sizes, inner, ends] = [0, 1, 2].map(() => new Uint32Array(ids.length));
  labels.forEach((label, node) => label >= 0 && shown?.[node] !== 0 && sizes[label]++);
  for (let edge = 0; edge < sources.length; edge++) {
    const [one, other] = [labels[sources[edge]], labels[targets[edge]]];
    if (one >= 0) ends[one]++;
    if (other >= 0) ends[other]++;
    if (one >= 0 && one === other) inner[one]++;
  }
  const kept = Float32Array.from(inner, (count, index) => (2 * count) / Math.max(1, ends[index]));
  const partition = { labels, ids, sizes, edges: inner, kept, isPiece: new Uint8Array(ids.length) };
  return [levelOf(partition, Uint32Array.from(colours, fromHex), 0)];
}

/** @param {Level} level @param {number} index @returns {Cluster} */
export function clusterAt(level, index) {
  return { level, index, id: level.ids[index] };
}

/** @param {Level[]} levels @returns {Map<number, Cluster>} */
export function byId(levels) {
  const found = new Map();
  for (const level of levels) level.sizes.forEach((_, index) => found.set(level.ids[index], clusterAt(level, index)));
  return found;
}

/** For each cluster of `fine`, the cluster of `coarse` that it lies in, or -1. @param {Level} fine @param {Level} coarse */
export function parentsOf(fine, coarse) {
  const parents = new Int32Array(fine.sizes.length).fill(-1);
  for (let node = 0; node < fine.labels.length; node++) parents[fine.labels[node]] = coarse.labels[node];
  return parents;
}

/** For each level but the last, the clusters of the next within each of its own. @param {Level[]} levels @returns {Groups[]} */
export function childrenOf(levels) {
  return levels.slice(1).map((fine, place) => grouped(levels[place].sizes.length, [parentsOf(fine, levels[place])]));
}

/**
 * The middle and the reach of each cluster, and how many of its members are in the picture.
 * @param {Level} level @param {Float32Array} points @param {Uint8Array} present Zero for a node that is not.
 * @param {Float32Array} [discs] The x, y and radius of each, where only some members are here.
 * @returns {Shapes}
 */
export function shapesOf({ labels, sizes }, points, present, discs) {
  const [x, y, squares] = [0, 1, 2].map(() => new Float64Array(sizes.length));
  const counts = new Int32Array(sizes.length);
  for (let node = 0; node < labels.length; node++) {
    const label = labels[node];
    if (label < 0 || !present[node]) continue;
    const [across, up] = [points[2 * node], points[2 * node + 1]];
    counts[label]++;
    x[label] += across;
    y[label] += up;
    squares[label] += across * across + up * up;
  }
  const [middleX, middleY, radius] = [0, 1, 2].map(() => new Float32Array(sizes.length));
  counts.forEach((count, index) => {
    if (!count) return;
    const [across, up] = [x[index] / count, y[index] / count];
    // Points spread evenly over a disc lie at a mean square of half its radius squared.
    const reach = Math.sqrt(2 * Math.max(0, squares[index] / count - across * across - up * up));
    [middleX[index], middleY[index], radius[index]] = discs?.subarray(3 * index) ?? [across, up, reach];
  });
  const [count, ...sums] = [counts, x, y, squares].map((each) =>
    Float64Array.from(each).reduce((sum, value) => sum + value, 0),
  );
  const middle = { x: sums[0] / count, y: sums[1] / count };
  const reach = Math.sqrt(2 * Math.max(0, sums[2] / count - middle.x ** 2 - middle.y ** 2));
  return { x: middleX, y: middleY, radius, present: counts, count, middle, reach };
}

/**
 * Whether a cluster's members lie all over the picture, so that no place on it is the cluster's.
 * A compact one covers about its share of the nodes.
 * @param {Shapes} shapes @param {number} index
 */
export function isScattered({ radius, present, count, reach }, index) {
  return (radius[index] / reach) ** 2 > 0.3 + (1.3 * present[index]) / count;
}
