// The room that labels have taken, and where the nodes are that they had better not cover.

/** @import { Box, Size } from "../data/types.js" */
import { clamp } from "../data/memo.js";

const CELL = 4; // pixels

/** @param {number} left @param {number} top @param {number} width @param {number} height @returns {Box} */
export function boxAt(left, top, width, height) {
  return { left, top, right: left + width, bottom: top + height };
}

export class Room {
  /** @type {Box[]} */
  #taken = [];
  #size;
  #columns;
  #rows;
  /** For each cell, how many cells above and to the left of it lie under a dot. */
  #sums;

  /** @param {Size} size @param {{x: number, y: number, radius: number}[]} dots */
  constructor(size, dots = []) {
    this.#size = size;
    const columns = (this.#columns = Math.ceil(size.width / CELL) + 1);
    const rows = (this.#rows = Math.ceil(size.height / CELL) + 1);
    const sums = (this.#sums = new Int32Array(columns * rows));
    for (const { x, y, radius } of dots) {
      const [left, top, right, bottom] = this.#cells(boxAt(x - radius, y - radius, 2 * radius, 2 * radius));
      for (let row = top + 1; row <= bottom; row++) sums.fill(1, row * columns + left + 1, row * columns + right + 1);
    }
    for (let row = 1; row < rows && dots.length; row++) {
      for (let at = row * columns, sum = 0; at < (row + 1) * columns; at++)
        sums[at] = sums[at - columns] + (sum += sums[at]);
    }
  }

  /** @param {Box} box */
  #cells({ left, top, right, bottom }) {
    const cell = (/** @type {number} */ pixel, /** @type {number} */ count) =>
      clamp(Math.round(pixel / CELL), 0, count - 1);
    return [cell(left, this.#columns), cell(top, this.#rows), cell(right, this.#columns), cell(bottom, this.#rows)];
  }

  /** The share of a box that lies on dots. @param {Box} box */
  crowding(box) {
    const [left, top, right, bottom] = this.#cells(box);
    const sum = (/** @type {number} */ column, /** @type {number} */ row) => this.#sums[row * this.#columns + column];
    const covered = sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top);
    return covered / Math.max(1, (right - left) * (bottom - top));
  }

  /** Whether a box is in the picture, and `gap` clear of all that are taken. @param {Box} box @param {number} gap */
  fits({ left, right, top, bottom }, gap) {
    const touches = (/** @type {Box} */ other) =>
      left - gap < other.right && other.left < right + gap && top - gap < other.bottom && other.top < bottom + gap;
    return Math.min(left, top, this.#size.width - right, this.#size.height - bottom) >= 0 && !this.#taken.some(touches);
  }

  /** @param {Box} box */
  take(box) {
    this.#taken.push(box);
  }
}
