// Between the layout's coordinates, in which y points up, and pixels.

/** @import { Box, Camera, Point, Size } from "../data/types.js" */

/** @typedef {Size & {scale: number, left: number, top: number}} Lens A point is at (left + scale·x, top − scale·y). */

/** @param {Camera} camera @param {Size} size @returns {Lens} */
export function lensOf({ x, y, scale }, { width, height }) {
  return { width, height, scale, left: width / 2 - x * scale, top: height / 2 + y * scale };
}

/** @param {Lens} lens @param {number} x @param {number} y @returns {Point} */
export function toScreen({ scale, left, top }, x, y) {
  return { x: left + scale * x, y: top - scale * y };
}

/** @param {Lens} lens @param {Point} pixel @returns {Point} */
export function toWorld({ scale, left, top }, { x, y }) {
  return { x: (x - left) / scale, y: (top - y) / scale };
}

/** The box around the points that pass a test, or null. @param {Float32Array} points @param {(node: number) => unknown} counts */
export function boundsOf(points, counts) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (let node = 0; 2 * node < points.length; node++) {
    if (!counts(node)) continue;
    box.left = Math.min(box.left, points[2 * node]);
    box.right = Math.max(box.right, points[2 * node]);
    box.bottom = Math.min(box.bottom, points[2 * node + 1]);
    box.top = Math.max(box.top, points[2 * node + 1]);
  }
  return box.left <= box.right ? box : null;
}

/**
 * The camera that shows a box, with room around it for labels.
 * @param {Box | null} box @param {Size} size @param {number} closest The highest scale to use.
 * @returns {Camera}
 */
export function fitted(box, { width, height }, closest) {
  if (!box) return { x: 0, y: 0, scale: closest };
  const [across, up] = [width - Math.min(110, width / 5), height - Math.min(84, height / 5)];
  const scale = Math.min(closest, across / (box.right - box.left), up / (box.top - box.bottom));
  return { x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2, scale };
}

/** Zoom so that what is under `pixel` stays there. @param {Camera} camera @param {Size} size @param {Point} pixel @param {number} scale */
export function zoomedAt(camera, size, pixel, scale) {
  const fixed = toWorld(lensOf(camera, size), pixel);
  const kept = camera.scale / scale;
  return { x: fixed.x + (camera.x - fixed.x) * kept, y: fixed.y + (camera.y - fixed.y) * kept, scale };
}

/** @param {Camera} camera @param {number} across @param {number} down Pixels by which the picture moves. */
export function panned({ x, y, scale }, across, down) {
  return { x: x - across / scale, y: y + down / scale, scale };
}

/** Part of the way between two cameras, on which every point of the picture moves straight. @param {Camera} from @param {Camera} to @param {number} share */
export function between(from, to, share) {
  const scale = from.scale * (to.scale / from.scale) ** share;
  const span = 1 / to.scale - 1 / from.scale;
  const way = Math.abs(span * scale) > 1e-6 ? (1 / scale - 1 / from.scale) / span : share;
  return { x: from.x + (to.x - from.x) * way, y: from.y + (to.y - from.y) * way, scale };
}

/** The points that `to` shows where `from` shows the given ones. @param {Float32Array} points @param {Lens} from @param {Lens} to */
export function carriedOver(points, from, to) {
  const offsets = [from.left - to.left, to.top - from.top];
  return points.map((value, at) => (value * from.scale + offsets[at & 1]) / to.scale);
}
