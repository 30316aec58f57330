// What lies under the pointer, or inside a lasso.

/** @import { Point, Target } from "../data/types.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Labels } from "./labels.js" */
/** @import { Viewport } from "./viewport.js" */
import { FOLDED } from "../model/presence.js";
import { toScreen } from "./camera.js";
import { discRadius } from "./plates.js";

const TOO_SMALL = 1; // pixels; with dots of a smaller radius, the pointer means their cluster

/**
 * @param {Model} model @param {Viewport} viewport @param {Labels} labels @param {Point} pixel
 * @param {number} slack How many pixels a node may be missed by.
 * @returns {Target & {isHandle?: boolean}} A handle is something that can be dragged.
 */
export function targetAt(model, viewport, { plates }, { x, y }, slack) {
  const plate = plates.find((box) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom);
  if (plate) return { cluster: plate.cluster.id, isHandle: true };
  const { lens, unit } = viewport;
  for (const cluster of model.clusters(model.state.collapsed)) {
    const shapes = model.shapes(cluster.level);
    const middle = toScreen(lens, shapes.x[cluster.index], shapes.y[cluster.index]);
    const isHit = Math.hypot(middle.x - x, middle.y - y) <= discRadius(model, cluster);
    if (isHit && shapes.present[cluster.index]) return { cluster: cluster.id, isHandle: true };
  }

  const { points, sizes, present } = model;
  const farthest = 4 * unit + slack;
  let [best, least] = [-1, slack];
  for (const node of viewport.census.nodes) {
    const across = lens.left + lens.scale * points[2 * node] - x;
    if (Math.abs(across) > farthest || present[node] === FOLDED) continue;
    const gap = Math.hypot(across, lens.top - lens.scale * points[2 * node + 1] - y) - unit * sizes[node];
    if (gap < least) [best, least] = [node, gap];
  }
  if (best < 0) return {};
  const cluster = unit < TOO_SMALL ? model.clusterOf(best, viewport.spokenLevel) : undefined;
  // In a crowd every press is on some node, and a drag there should still pan.
  const isHandle = least <= 1 && (unit >= 2.5 || model.state.selection.nodes.includes(best));
  return cluster ? { cluster: cluster.id } : { node: best, isHandle };
}

/** By the even-odd rule. @param {Point[]} polygon @param {number} x @param {number} y */
export function encloses(polygon, x, y) {
  let inside = false;
  for (let at = 0, before = polygon.length - 1; at < polygon.length; before = at++) {
    const a = polygon[at];
    const b = polygon[before];
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x)) inside = !inside;
  }
  return inside;
}

/** @param {Model} model @param {Viewport} viewport @param {Point[]} lasso */
export function nodesInside(model, viewport, lasso) {
  const { points } = model;
  const { left, top, scale } = viewport.lens;
  const inside = (/** @type {number} */ node) =>
    encloses(lasso, left + scale * points[2 * node], top - scale * points[2 * node + 1]);
  return [...viewport.census.nodes.filter(inside)];
}
