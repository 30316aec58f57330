// What colour each node and edge has, and the legend that says why.

/** @import { Column, Graph, Lookup } from "../data/types.js" */
/** @import { Level } from "./levels.js" */
import { GREY, PLAIN, RAMP, along } from "../data/colours.js";
import { brief } from "../data/words.js";
import { placeOf } from "./network.js";

const FEW_VALUES = 12; // whole numbers with no more values than this are taken for codes
const MOST_CODES = 60; // and up to here they are offered as codes too

/**
 * @typedef {{label: string, colour: number, count: number}} Entry
 * @typedef {{stops: number[], low: string, high: string, shares: Float32Array, valueAt: (share: number) => string}} Scale
 *   `shares` is NaN for a gap.
 * @typedef {object} Colouring It has `entries` and each node's place in them, or a `scale`, or neither.
 * @property {string} title
 * @property {Uint32Array} paint
 * @property {Entry[]} [entries]
 * @property {Int32Array} [codes]
 * @property {Scale} [scale]
 */

/** @param {Level | undefined} level @param {number} count @returns {Colouring} */
export function byCluster(level, count) {
  const paint = new Uint32Array(count).fill(level ? GREY : PLAIN);
  for (let node = 0; level && node < count; node++) {
    if (level.labels[node] >= 0) paint[node] = level.colours[level.labels[node]];
  }
  return { title: "Clusters", paint };
}

/**
 * The commonest values get the clearest hues. Those beyond the hues share a grey, as do the gaps.
 * @param {string} title @param {ArrayLike<number>} keys NaN for a gap.
 * @param {(key: number) => string} label @param {number[]} hues
 * @returns {Colouring}
 */
export function byCategory(title, keys, label, hues) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (let node = 0; node < keys.length; node++) counts.set(keys[node], (counts.get(keys[node]) ?? 0) + 1);
  const ranked = [...counts].filter(([key]) => !Number.isNaN(key)).sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  const named = ranked.slice(0, hues.length);
  const entries = named.map(([key, count], at) => ({ label: label(key), colour: hues[at], count }));
  const places = new Map(named.map(([key], at) => [key, at]));
  const others = ranked.slice(hues.length).reduce((sum, [, count]) => sum + count, 0);
  if (others) entries.push({ label: "Other values", colour: GREY, count: others });
  if (counts.has(NaN)) {
    places.set(NaN, entries.push({ label: "No value", colour: GREY, count: counts.get(NaN) ?? 0 }) - 1);
  }
  const codes = Int32Array.from(keys, (key) => places.get(key) ?? named.length);
  return { title, entries, codes, paint: Uint32Array.from(codes, (code) => entries[code].colour) };
}

/**
 * @param {string} title @param {Float32Array | Float64Array} values @param {number[]} stops
 * @param {{low: string, high: string}} [ends] Words for 0 and 1. Without them the scale spans the values.
 * @returns {Colouring}
 */
export function byScale(title, values, stops, ends) {
  const sorted = ends ? [0, 1] : values.filter(Number.isFinite).sort();
  const [least, most] = [sorted[0] ?? 0, sorted[sorted.length - 1] ?? 0];
  // A few huge values would leave all others one colour, so the scale ends at the 98th percentile if that is far lower.
  const usual = sorted[Math.floor(0.98 * (sorted.length - 1))];
  const top = usual > least && usual - least < (most - least) / 2 ? usual : most;
  const shares = Float32Array.from(values, (value) => Math.max(0, Math.min(1, (value - least) / (top - least || 1))));
  const steps = Array.from({ length: 256 }, (_, step) => along(stops, step / 255));
  const paint = Uint32Array.from(shares, (share) => steps[Math.round(255 * share)] ?? GREY);
  const words = ends ?? { low: brief(least), high: brief(top) + (top < most ? " or more" : "") };
  const valueAt = (/** @type {number} */ share) => brief(Number((least + share * (top - least)).toPrecision(4)));
  return { title, paint, scale: { stops, shares, valueAt, ...words } };
}

/** @param {Graph} graph @param {Lookup} lookup */
export function byPotential(graph, { visited, potentials }) {
  const values = new Float32Array(graph.names.length).fill(NaN);
  visited.forEach((number, at) => (values[placeOf(graph, number)] = potentials[at]));
  return byScale("Lookup potential", values, RAMP.toReversed(), { low: "at a seed", high: "far away" });
}

/** How many values a column of whole numbers has, or Infinity for many or for fractions. @param {Float64Array} numbers */
function distinctCodes(numbers) {
  const seen = new Set();
  for (const value of numbers) {
    if (Number.isNaN(value)) continue;
    if (!Number.isInteger(value) || seen.add(value).size > MOST_CODES) return Infinity;
  }
  return seen.size;
}

/** The ways to colour by an attribute, as keys and titles, the likelier first. @param {Column} column */
export function waysToColour({ name, numbers }) {
  const usual = [`attribute:${name}`, name];
  const distinct = numbers ? distinctCodes(numbers) : Infinity;
  if (distinct <= 2 || distinct > MOST_CODES) return [usual];
  return [usual, [`otherwise:${name}`, `${name}, as ${distinct <= FEW_VALUES ? "a scale" : "categories"}`]];
}

/** @param {Column} column @param {boolean} otherwise The less likely way. @param {number[]} hues */
export function byAttribute({ name, numbers, codes = new Uint8Array(), values = [] }, otherwise, hues) {
  if (!numbers)
    return byCategory(
      name,
      Float64Array.from(codes, (code) => code || NaN),
      (code) => values[code - 1],
      hues,
    );
  const asCodes = distinctCodes(numbers) <= FEW_VALUES !== otherwise;
  return asCodes ? byCategory(name, numbers, brief, hues) : byScale(name, numbers, RAMP);
}

/** Short edges hold a cluster together, and long ones are cut. @param {Float32Array} lengths */
export function byLength(lengths) {
  const { paint, scale } = byScale("", lengths.map(Math.sqrt), [0x2b8fcb, 0x9db4c0, 0xe69f00, 0xd55e00]);
  return { title: "Edge length", paint, scale: scale && { ...scale, low: "short", high: "long" } };
}
