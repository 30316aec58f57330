// What is drawn over the nodes: rings, discs and labels.

/** @import { Theme } from "../data/types.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Tag } from "../view/labels.js" */
/** @import { Plate } from "../view/plates.js" */
/** @import { Viewport } from "../view/viewport.js" */
/** @import { Picture } from "./pixels.js" */
/** @import { Pen } from "./svg.js" */
import { hex, isLight, mixed } from "../data/colours.js";
import { whole } from "../data/words.js";
import { placesOf } from "../model/network.js";
import { SHOWN } from "../model/presence.js";
import { toScreen } from "../view/camera.js";
import { FONTS, PLATE, discRadius, leaderStart } from "../view/plates.js";
import { outline } from "./shapes.js";

const MOST_RINGS = 1500; // more could not be told apart
const MOST_DISCS = 600;

/** @param {Pen} pen @param {number} x @param {number} y @param {number} radius */
export function circle(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @param {Pen} pen @param {Picture} picture @param {number[]} nodes @param {number} colour @param {number} wider */
export function drawRings(pen, picture, nodes, colour, wider = 2.5) {
  pen.strokeStyle = hex(colour);
  pen.lineWidth = nodes.length > 20 ? 1 : 2;
  for (const node of nodes.length <= MOST_RINGS ? nodes : []) {
    if (picture.presence[node] !== SHOWN) continue;
    outline(pen, picture, node, nodes.length > 20 ? 1 : wider);
    pen.stroke();
  }
}

/** A node between clusters gets a ring in the colour of its second one. @param {Pen} pen @param {Model} model @param {Viewport} viewport @param {Picture} picture */
function drawBetween(pen, model, viewport, picture) {
  const between = model.between();
  if (!between || !model.state.betweenMarks || !model.isColouredByCluster || picture.unit < 2) return;
  pen.lineWidth = Math.min(2.5, 0.45 * picture.unit);
  for (const [node, [{ cluster }]] of between) {
    if (!viewport.census.inView[node] || picture.presence[node] !== SHOWN) continue;
    pen.strokeStyle = hex(cluster.level.colours[cluster.index]);
    outline(pen, picture, node, 0.8 + pen.lineWidth / 2);
    pen.stroke();
  }
}

/** Where only some members have been sent, a disc shows each cluster's extent. @param {Pen} pen @param {Model} model @param {Viewport} viewport */
function drawExtents(pen, model, viewport) {
  const { level, state } = model;
  if (!level || !state.parts.discs || state.view.complete) return;
  const { x, y, radius } = model.shapes(level);
  pen.lineWidth = 1;
  for (const index of viewport.clustersInView(level).slice(0, MOST_DISCS)) {
    const middle = toScreen(viewport.lens, x[index], y[index]);
    const reach = radius[index] * viewport.lens.scale;
    if (reach < 3 || reach > state.size.height / 2) continue;
    pen.fillStyle = pen.strokeStyle = hex(level.colours[index]);
    circle(pen, middle.x, middle.y, reach);
    pen.globalAlpha = 0.12;
    pen.fill();
    pen.globalAlpha = 0.45;
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

/** @param {Pen} pen @param {Model} model @param {Viewport} viewport @param {(text: string, font: string) => number} measure */
function drawCollapsed(pen, model, viewport, measure) {
  const { theme, collapsed, selection } = model.state;
  for (const cluster of model.clusters(collapsed)) {
    const { level, index } = cluster;
    const shapes = model.shapes(level);
    if (!shapes.present[index]) continue;
    const { x, y } = toScreen(viewport.lens, shapes.x[index], shapes.y[index]);
    pen.fillStyle = hex(level.colours[index]);
    pen.strokeStyle = hex(selection.clusters.includes(cluster.id) ? theme.ink : theme.paper);
    pen.lineWidth = 2;
    circle(pen, x, y, discRadius(model, cluster));
    pen.fill();
    pen.stroke();
    const size = whole(level.sizes[index]);
    const width = measure(size, FONTS.strong);
    pen.font = `${FONTS.strong} ${theme.font}`;
    pen.fillStyle = isLight(level.colours[index]) ? "#1f2430" : "#ffffff";
    if (width < 2 * discRadius(model, cluster)) pen.fillText(size, x - width / 2, y + 4);
  }
}

/** @param {Pen} pen @param {Model} model @param {Viewport} viewport @param {Picture} picture @param {(text: string, font: string) => number} measure */
export function drawMarks(pen, model, viewport, picture, measure) {
  const { lookup, graph, state } = model;
  drawExtents(pen, model, viewport);
  drawBetween(pen, model, viewport, picture);
  drawCollapsed(pen, model, viewport, measure);
  if (lookup) {
    const seeds = placesOf(graph, lookup.members.subarray(0, lookup.seeds));
    for (const wider of [2, 6]) drawRings(pen, picture, seeds, state.theme.ink, wider);
  }
  drawRings(pen, picture, state.selection.nodes, state.theme.ink);
}

/** A grade shows in the dot too: full if firm, half if loose, and empty for a blur. @param {Pen} pen @param {number} x @param {number} y @param {string} grade */
function drawSwatch(pen, x, y, grade) {
  pen.lineWidth = 1.5;
  circle(pen, x, y, 3.75);
  pen.stroke();
  if (grade === "loose") {
    pen.beginPath();
    pen.arc(x, y, 3.75, Math.PI / 2, 1.5 * Math.PI);
  }
  if (grade !== "blur") pen.fill();
}

/** The line from a label to its cluster. @param {Pen} pen @param {Plate} plate */
function drawLeader(pen, plate) {
  if (!plate.anchor) return;
  const { x, y } = leaderStart(plate, plate.anchor);
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(plate.anchor.x, plate.anchor.y);
  pen.setLineDash([2, 2]); // unlike an edge
  pen.stroke();
  pen.setLineDash([]);
}

/** While colours mean something else, the labels are grey. @param {Pen} pen @param {Plate[]} plates @param {Model} model @param {number[]} lit The ids of clusters to stress. */
export function drawPlates(pen, plates, model, lit) {
  const { theme } = model.state;
  for (const plate of plates) {
    const { left, top, right, bottom, cluster, lines, detail, grade, faint } = plate;
    const colour = model.isColouredByCluster ? cluster.level.colours[cluster.index] : theme.quiet;
    const isLit = lit.includes(cluster.id);
    const strength = faint && !isLit ? 0.45 : 1;
    pen.globalAlpha = strength;
    pen.strokeStyle = hex(colour);
    pen.lineWidth = 1.5;
    drawLeader(pen, plate);
    pen.beginPath();
    pen.roundRect(Math.round(left) + 0.5, Math.round(top) + 0.5, Math.round(right - left), bottom - top, 6);
    pen.globalAlpha = (isLit ? 0.97 : 0.9) * strength;
    pen.fillStyle = hex(theme.paper);
    pen.fill();
    pen.globalAlpha = strength;
    pen.strokeStyle = hex(isLit ? colour : mixed(colour, theme.paper, 0.5));
    pen.lineWidth = isLit ? 2 : 1;
    pen.stroke();

    const [x, y] = [Math.round(left) + PLATE.side, Math.round(top) + PLATE.padding];
    pen.fillStyle = pen.strokeStyle = hex(colour);
    drawSwatch(pen, x + 4, y + 8.5, grade);
    pen.font = `${FONTS.title} ${theme.font}`;
    pen.fillStyle = hex(theme.ink);
    lines.forEach((line, row) => pen.fillText(line, x + PLATE.swatch, y + 13 + row * PLATE.line));
    pen.font = `${FONTS.detail} ${theme.font}`;
    pen.fillStyle = hex(theme.quiet);
    if (detail) pen.fillText(detail, x, y + lines.length * PLATE.line + 11);
  }
  pen.globalAlpha = 1;
}

/** @param {Pen} pen @param {Tag[]} tags @param {Theme} theme */
export function drawTags(pen, tags, theme) {
  pen.strokeStyle = hex(theme.paper);
  pen.fillStyle = hex(theme.ink);
  pen.lineWidth = 4;
  for (const { left, top, text, strong } of tags) {
    pen.font = `${strong ? FONTS.strong : FONTS.node} ${theme.font}`;
    pen.globalAlpha = 0.9;
    pen.strokeText(text, left, top + 11);
    pen.globalAlpha = 1;
    pen.fillText(text, left, top + 11);
  }
}
