// Edges and nodes as smooth shapes, for when few are in view, and for SVG.

/** @import { Pen } from "./svg.js" */
/** @import { Picture } from "./pixels.js" */
import { hex } from "../data/colours.js";
import { clamp } from "../data/memo.js";
import { BACKWARD, FORWARD, OPPOSED } from "../model/network.js";
import { FAINT, FOLDED, HIDDEN } from "../model/presence.js";
import { toScreen } from "../view/camera.js";

/** @param {Picture} picture @param {number} node */
function spotOf({ lens, points, unit, sizes }, node) {
  const { x, y } = toScreen(lens, points[2 * node], points[2 * node + 1]);
  return { x, y, radius: unit * sizes[node] };
}

/** @typedef {ReturnType<typeof spotOf>} Spot */

/** @param {Pen} pen @param {Spot} from @param {Spot} to @param {number} size */
function arrowhead(pen, from, to, size) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length < from.radius + to.radius + size + 2) return;
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const [x, y] = [to.x - dx * (to.radius + 1), to.y - dy * (to.radius + 1)];
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x - size * (dx + 0.36 * dy), y - size * (dy - 0.36 * dx));
  pen.lineTo(x - size * (dx - 0.36 * dy), y - size * (dy + 0.36 * dx));
  pen.fill();
}

/**
 * @param {Pen} pen @param {Picture} picture @param {ArrayLike<number>} edges
 * @param {{weights?: Float32Array | null, lit?: number}} options `lit` is a node whose edges these are.
 */
export function drawEdges(pen, picture, edges, { weights, lit }) {
  const { sources, targets, kinds, paint, presence, edgePaint, unit } = picture;
  const list = Array.from(edges).filter((edge) => presence[sources[edge]] && presence[targets[edge]]);
  const mean = weights ? list.reduce((sum, edge) => sum + weights[edge], 0) / list.length : 1;
  const opacity =
    lit === undefined ? clamp(11 / Math.sqrt(list.length), 0.06, 0.6) : clamp(9 / Math.sqrt(list.length), 0.3, 0.85);
  const thickness = list.length > 800 ? 1 : clamp(unit / 4, 1, 1.6); // up to one pixel, a line is far quicker to draw

  for (const edge of list) {
    const [one, other, kind] = [sources[edge], targets[edge], kinds?.[edge] ?? 0];
    const faint = lit === undefined && (presence[one] === FAINT || presence[other] === FAINT);
    const shared = paint[one] === paint[other] ? paint[one] : undefined;
    const own =
      kind & OPPOSED
        ? picture.negative
        : (edgePaint?.[edge] ?? (lit === undefined ? shared : paint[one === lit ? other : one]));
    const heft = weights ? clamp(Math.sqrt(weights[edge] / mean), 0.55, 3) : 1;
    const [from, to] = [spotOf(picture, one), spotOf(picture, other)];
    pen.strokeStyle = pen.fillStyle = hex(faint ? picture.grey : (own ?? picture.grey));
    pen.globalAlpha = Math.min(0.9, opacity * (faint ? 0.2 : own === undefined ? 0.7 : 1.15));
    pen.lineWidth = thickness * heft;
    if (kinds) pen.setLineDash(kind & OPPOSED ? [5, 4] : []);
    pen.beginPath();
    pen.moveTo(from.x, from.y);
    pen.lineTo(to.x, to.y);
    pen.stroke();
    if (faint || !(kind & (FORWARD | BACKWARD))) continue;
    pen.globalAlpha = Math.min(0.95, 1.8 * pen.globalAlpha);
    const size = clamp(3 + unit + heft, 5, 12);
    if (kind & FORWARD) arrowhead(pen, from, to, size);
    if (kind & BACKWARD) arrowhead(pen, to, from, size);
  }
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

/** Begin the path of a node's outline. @param {Pen} pen @param {Picture} picture @param {number} node @param {number} wider */
export function outline(pen, picture, node, wider) {
  const { x, y, radius } = spotOf(picture, node);
  const half = 0.9 * radius + wider;
  pen.beginPath();
  if (picture.modes?.[node]) pen.roundRect(x - half, y - half, 2 * half, 2 * half, 0);
  else pen.arc(x, y, radius + wider, 0, 2 * Math.PI);
}

/** The first ends on top. @param {Pen} pen @param {Picture} picture @param {ArrayLike<number>} nodes */
export function drawNodes(pen, picture, nodes, lit = false) {
  pen.strokeStyle = hex(picture.paper);
  pen.lineWidth = 1;
  for (let at = nodes.length - 1; at >= 0; at--) {
    const state = picture.presence[nodes[at]];
    if (state === HIDDEN || state === FOLDED) continue;
    pen.globalAlpha = state === FAINT && !lit ? 0.2 : 1;
    pen.fillStyle = hex(picture.paint[nodes[at]]);
    outline(pen, picture, nodes[at], 0.5);
    pen.fill();
    if (picture.unit > 1.8) pen.stroke();
  }
  pen.globalAlpha = 1;
}
