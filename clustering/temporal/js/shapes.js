// The geometry of the alluvial chart. Each window has a column, with a block for each band that is there.

/** @import { Story } from "./types.js" */

const GAPS = 0.22; // of the height, at most, lies between the bands
const WIDEST_GAP = 5; // pixels
const BLOCK = 0.2; // of a column's width, on each side of its middle

/**
 * @typedef {{top: number, height: number}} Block
 * @typedef {{window: number, from: number, to: number, count: number, path: string}} Ribbon
 */

/** The blocks of each window, by band, stacked around the middle. @param {Story} story @param {number} height */
export function blocksOf({ windows, bands, sizes }, height) {
  const columns = windows.map((_, window) => [...sizes.subarray(window * bands.length, (window + 1) * bands.length)]);
  const gaps = columns.map((column) => Math.max(0, column.filter(Boolean).length - 1));
  const gap = Math.min(WIDEST_GAP, (GAPS * height) / Math.max(1, ...gaps));
  // The band of all other clusters could crowd out the rest, so it is at most a third as tall as those together.
  const named = columns.map((column) => column.reduce((sum, size, band) => sum + (bands[band] < 0 ? 0 : size), 0));
  const others = bands.at(-1) === -1 ? Math.max(...columns.map((column) => column[bands.length - 1])) : 0;
  const shrink = Math.min(1, Math.max(...named) / 3 / (others || 1));
  const drawn = columns.map((column) => column.map((size, band) => (bands[band] < 0 ? size * shrink : size)));
  const totals = drawn.map((column) => column.reduce((sum, size) => sum + size, 0));
  const scale = Math.min(...totals.map((total, window) => (height - gap * gaps[window]) / total));
  return drawn.map((column, window) => {
    let top = (height - totals[window] * scale - gap * gaps[window]) / 2;
    return column.map((size) => {
      const block = { top, height: size * scale };
      if (size) top += block.height + gap;
      return block;
    });
  });
}

/** @param {number} left @param {Block} start @param {number} right @param {Block} end */
function ribbon(left, start, right, end) {
  const [a, m, b] = [left, (left + right) / 2, right].map((x) => x.toFixed(1));
  const [p, q, r, s] = [start.top, end.top, end.top + end.height, start.top + start.height].map((y) => y.toFixed(1));
  return `M${a} ${p}C${m} ${p} ${m} ${q} ${b} ${q}V${r}C${m} ${r} ${m} ${s} ${a} ${s}Z`;
}

/**
 * Outlines: `solid` for each band where it is seen, `paused` where it waits, and a ribbon for each flow.
 * @param {Story} story @param {Block[][]} blocks @param {number} pitch The width of a column.
 */
export function outlinesOf({ bands, sizes, flows }, blocks, pitch) {
  const [left, right] = [0.5 - BLOCK, 0.5 + BLOCK].map(
    (side) => (/** @type {number} */ window) => (window + side) * pitch,
  );
  const [solid, paused] = [0, 1].map(() => Array.from(bands, () => ""));
  /** @type {Ribbon[]} */
  const ribbons = [];
  let [before, next] = [-1, 0];
  blocks.forEach((column, window) => {
    if (!column.some((block) => block.height)) return;
    const parts = [];
    for (; next < flows.length && flows[next] === window; next += 4) {
      parts.push({ from: flows[next + 1], to: flows[next + 2], count: flows[next + 3] });
    }
    column.forEach((block, band) => {
      if (block.height) solid[band] += ribbon(left(window), block, right(window), block);
      if (block.height && blocks[before]?.[band].height) parts.push({ from: band, to: band, count: 0 });
    });
    if (before >= 0) {
      const [starts, ends] = [
        shares(parts, "from", blocks[before], sizes.subarray(before * bands.length)),
        shares(parts, "to", column, sizes.subarray(window * bands.length)),
      ];
      parts.forEach((part, at) => {
        const path = ribbon(right(before), starts[at], left(window), ends[at]);
        if (part.from !== part.to) ribbons.push({ window, ...part, path });
        else (window - before > 1 ? paused : solid)[part.from] += path;
      });
    }
    before = window;
  });
  return { solid, paused, ribbons };
}

/**
 * Where each part meets the block on one of its sides. Those who stay get what the flows leave over.
 * @param {{from: number, to: number, count: number}[]} parts @param {"from" | "to"} side
 * @param {Block[]} column @param {ArrayLike<number>} sizes
 */
function shares(parts, side, column, sizes) {
  const far = side === "from" ? "to" : "from";
  const [moving, tops] = [column.map(() => 0), column.map((block) => block.top)];
  for (const part of parts) moving[part[side]] += part.count;
  /** @type {Block[]} */
  const found = [];
  for (const at of [...parts.keys()].sort((a, b) => parts[a][far] - parts[b][far])) {
    const band = parts[at][side];
    const total = Math.max(sizes[band], moving[band]);
    found[at] = { top: tops[band], height: (column[band].height * (parts[at].count || total - moving[band])) / total };
    tops[band] += found[at].height;
  }
  return found;
}
