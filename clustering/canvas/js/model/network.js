// Who is linked to whom, and which nodes matter most.

/** @import { Column, Counts, Edges, Graph } from "../data/types.js" */
import { brief } from "../data/words.js";

export const FORWARD = 1;
export const BACKWARD = 2;
export const OPPOSED = 4;

/** @typedef {{starts: Int32Array, items: Int32Array}} Groups Group g is items[starts[g]] up to items[starts[g + 1]]. */

/**
 * Places, sorted into the groups that one or more arrays name for them. A negative group is none.
 * @param {number} count @param {ArrayLike<number>[]} keys @param {ArrayLike<number>} [order] Within a group.
 * @returns {Groups}
 */
export function grouped(count, keys, order) {
  const starts = new Int32Array(count + 1);
  for (const key of keys) for (let at = 0; at < key.length; at++) if (key[at] >= 0) starts[key[at] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const items = new Int32Array(starts[count]);
  const next = starts.slice();
  for (const key of keys) {
    for (let at = 0; at < key.length; at++) {
      const item = order ? order[at] : at;
      if (key[item] >= 0) items[next[key[item]]++] = item;
    }
  }
  return { starts, items };
}

/** @param {Groups} groups @param {number} group */
export function itemsOf({ starts, items }, group) {
  return items.subarray(starts[group], starts[group + 1]);
}

/** @param {Edges} edges @param {number} edge @param {number} node */
export function otherEnd({ sources, targets }, edge, node) {
  return sources[edge] === node ? targets[edge] : sources[edge];
}

/** The nodes from the highest value to the lowest, in linear time. @param {ArrayLike<number>} values Not negative. */
export function byImportance(values) {
  const STEPS = 4095;
  let most = 1e-30;
  for (let node = 0; node < values.length; node++) most = Math.max(most, values[node]);
  const steps = new Int32Array(values.length);
  for (let node = 0; node < values.length; node++) steps[node] = STEPS - Math.round((STEPS * values[node]) / most);
  return grouped(STEPS + 1, [steps]).items;
}

/**
 * Each node's radius against the usual one. Area follows the value, within limits that keep hubs from hiding others.
 * @param {Counts | Float64Array | undefined} values @param {number} count
 */
export function relativeSizes(values, count) {
  const sizes = new Float32Array(count).fill(1);
  if (!values) return sizes;
  let [low, sum, known] = [0, 0, 0];
  for (const value of values) {
    if (Number.isFinite(value)) [low, sum, known] = [Math.min(low, value), sum + value, known + 1];
  }
  const mean = sum / known - low;
  if (!(mean > 0)) return sizes;
  for (let node = 0; node < count; node++) {
    const size = 0.5 + 0.55 * Math.sqrt(Number.isFinite(values[node]) ? (values[node] - low) / mean : 0);
    sizes[node] = size < 2 ? size : Math.min(4, 2 + Math.log(size - 1) * 0.8);
  }
  return sizes;
}

/** A node's place here, given its number in the whole graph, or -1. @param {Graph} graph @param {number} number */
export function placeOf({ numbers }, number) {
  if (!numbers) return number;
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < number) low = middle + 1;
    else high = middle;
  }
  return numbers[low] === number ? low : -1;
}

/** @param {Graph} graph @param {ArrayLike<number>} places */
export function numbersOf({ numbers }, places) {
  return Array.from(places, (place) => (numbers ? numbers[place] : place));
}

/** @param {Graph} graph @param {ArrayLike<number>} numbers Those that are not here are left out. */
export function placesOf(graph, numbers) {
  return Array.from(numbers, (number) => placeOf(graph, number)).filter((place) => place >= 0);
}

/** @param {Column} column @param {number} node */
function valueOf({ numbers, codes, values }, node) {
  if (numbers) return Number.isNaN(numbers[node]) ? "" : brief(numbers[node]);
  return (codes && values?.[codes[node] - 1]) ?? "";
}

/** What is known of a node, as names and texts. @param {Graph} graph @param {number} node */
export function attributesOf(graph, node) {
  const rows = graph.columns.map((column) => [column.name, valueOf(column, node)]);
  if (graph.keys && graph.keys[node] !== graph.names[node]) rows.push(["id", graph.keys[node]]);
  return rows.filter(([, value]) => value);
}
