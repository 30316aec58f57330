// The picture, in layers, so that a hover redraws only the top one.

/** @import { Box } from "../data/types.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Labels } from "../view/labels.js" */
/** @import { Viewport } from "../view/viewport.js" */
/** @import { Picture } from "./pixels.js" */
import { GREY, NEGATIVE, hex } from "../data/colours.js";
import { watcher } from "../data/memo.js";
import { SHOWN } from "../model/presence.js";
import { labelsAround, labelsOf } from "../view/labels.js";
import { Density } from "./density.js";
import { drawMarks, drawPlates, drawRings, drawTags } from "./marks.js";
import { putNodes } from "./painter.js";
import { drawEdges, drawNodes } from "./shapes.js";

const MOST_LINES = 3000; // edges in view; more are drawn as density
const MOST_DOTS = 20_000; // nodes in view; more are left to the worker
const MOST_LIT = 2000; // edges or members that a hover draws one by one
const MOST_PIXELS = 3e6; // in a frame of density, whatever the screen has

class Layer {
  canvas = document.createElement("canvas");
  pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
  changed = watcher();

  /** @param {{width: number, height: number}} size @param {number} ratio */
  cleared({ width, height }, ratio) {
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (this.canvas.width !== across || this.canvas.height !== down)
      Object.assign(this.canvas, { width: across, height: down });
    this.pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.pen.clearRect(0, 0, width + 1, height + 1);
    this.pen.lineJoin = "round";
    return this.pen;
  }
}

export class Stage {
  #model;
  #viewport;
  #edges = new Layer();
  #nodes = new Layer();
  #marks = new Layer();
  #lights = new Layer();
  #graphChanged = watcher();
  /** @type {Map<string, number>} */
  #widths = new Map();
  /** @type {Labels} */
  labels = { plates: [], tags: [] };
  /** The parts of the picture that lie under controls. @type {Box[]} */
  covered = [];
  /** The part under the tooltip. @type {Box | null} */
  tip = null;

  /** @param {HTMLElement} element @param {Model} model @param {Viewport} viewport @param {() => void} redraw */
  constructor(element, model, viewport, redraw) {
    this.element = element;
    this.#model = model;
    this.#viewport = viewport;
    this.density = new Density(redraw);
    for (const layer of [this.#edges, this.#nodes, this.#marks]) layer.canvas.className = "dims";
    this.surface = Object.assign(this.#lights.canvas, { className: "atlas-surface", tabIndex: 0, role: "application" });
    this.surface.ariaLabel = "The graph. Arrow keys pan, plus and minus zoom, and zero fits.";
    element.prepend(this.#edges.canvas, this.#nodes.canvas, this.#marks.canvas, this.#lights.canvas);
  }

  /** @returns {Picture} */
  get picture() {
    const { points, sizes, colouring, presence, order, graph, edges, edgeColouring, state } = this.#model;
    const { lens, unit } = this.#viewport;
    const nodes = { points, sizes, paint: colouring.paint, presence, order, modes: graph.modes };
    const links = {
      sources: edges.sources,
      targets: edges.targets,
      kinds: edges.kinds ?? null,
      edgePaint: edgeColouring?.paint ?? null,
    };
    return { lens, unit, ...nodes, ...links, paper: state.theme.paper, grey: GREY, negative: NEGATIVE };
  }

  measure = (/** @type {string} */ text, /** @type {string} */ weight) => {
    const font = `${weight} ${this.#model.state.theme.font}`;
    if (this.#widths.size > 20_000) this.#widths.clear();
    if (!this.#widths.has(font + text)) {
      this.#lights.pen.font = font;
      this.#widths.set(font + text, this.#lights.pen.measureText(text).width);
    }
    return this.#widths.get(font + text) ?? 0;
  };

  /** The edges to draw as lines, or null if there are more than `most`. @param {number} most */
  lines(most) {
    const { sources } = this.#model.edges;
    if (this.#model.state.edgesBy === "none") return [];
    if (sources.length <= most) return [...sources.keys()];
    const { nodes, inView, ends } = this.#viewport.census;
    if (ends > 2 * most) return null;
    const found = [];
    for (const node of nodes) {
      for (const edge of this.#model.edgesAt(node))
        if (sources[edge] === node || !inView[sources[edge]]) found.push(edge);
    }
    return found.length <= most ? found : null;
  }

  /** Bring every layer up to date. True if nothing is left to sharpen. */
  draw() {
    const { picture } = this;
    const ratio = Math.min(2, devicePixelRatio);
    const inputs = [ratio, ...Object.values(picture)];
    this.#drawGraph(picture, ratio, inputs);
    this.#drawMarks(picture, ratio, inputs);
    this.#drawLights(picture, ratio, inputs);
    return this.density.isSharp && !this.#model.state.gliding;
  }

  /** @param {Picture} picture @param {number} ratio @param {unknown[]} inputs */
  #drawGraph(picture, ratio, inputs) {
    const { size, gliding, edgesBy } = this.#model.state;
    if (!this.#graphChanged(...inputs, gliding, edgesBy, this.density.latest)) return;
    const { nodes } = this.#viewport.census;
    const lines = this.lines(MOST_LINES);
    const withNodes = nodes.length > MOST_DOTS;
    const withEdges = edgesBy !== "none" && !gliding && (!lines || withNodes);
    const sharpness = Math.min(ratio, Math.max(1, Math.sqrt(MOST_PIXELS / size.width / size.height)));
    const jobRatio = picture.sources.length > 300_000 ? 1 : sharpness;
    this.density.want(withNodes || withEdges ? { ...picture, ratio: jobRatio, withEdges, withNodes } : null);

    const isDense = withNodes || withEdges;
    if (this.#edges.changed(ratio, picture.lens, picture.points, isDense ? this.density.latest : picture)) {
      const pen = this.#edges.cleared(size, ratio);
      if (isDense) this.density.draw(pen, picture.lens);
      else if (lines) drawEdges(pen, picture, lines, { weights: this.#model.edges.weights });
    }
    this.#edges.canvas.classList.toggle("away", gliding && !lines && !withNodes);

    if (!this.#nodes.changed(...inputs)) return;
    const dots = this.#nodes.cleared(size, ratio);
    if (!withNodes) putNodes(dots, picture, nodes, ratio);
  }

  /** @param {Picture} picture @param {number} ratio @param {unknown[]} inputs */
  #drawMarks(picture, ratio, inputs) {
    const { state } = this.#model;
    const { parts, frame, selection, level, clusterLabels, nodeLabels, betweenMarks, theme, view } = state;
    const settings = [parts, frame, selection, level, clusterLabels, nodeLabels, betweenMarks, theme, view.complete];
    if (!this.#marks.changed(...inputs, ...settings, JSON.stringify(this.covered))) return;
    this.labels = labelsOf(this.#model, this.#viewport, this.measure, this.covered, this.labels.plates);
    this.drawMarksWith(this.#marks.cleared(state.size, ratio), picture);
  }

  /** @param {import("./svg.js").Pen} pen @param {Picture} picture */
  drawMarksWith(pen, picture) {
    const { selection, theme } = this.#model.state;
    if (selection.nodes.length === 1) this.#light(pen, picture, selection.nodes[0]);
    drawMarks(pen, this.#model, this.#viewport, picture, this.measure);
    drawTags(pen, this.labels.tags, theme);
    drawPlates(pen, this.labels.plates, this.#model, selection.clusters);
  }

  /** Draw a node, its edges and its neighbours. @param {import("./svg.js").Pen} pen @param {Picture} picture @param {number} node */
  #light(pen, picture, node) {
    const model = this.#model;
    const nodes = [
      node,
      ...model
        .neighbours(node)
        .filter((other) => model.present[other])
        .slice(0, MOST_LIT),
    ];
    drawEdges(pen, picture, model.edgesAt(node).subarray(0, MOST_LIT), { weights: model.edges.weights, lit: node });
    drawNodes(pen, { ...picture, unit: Math.max(1.6, picture.unit) }, nodes, true);
    return nodes;
  }

  /** @param {Picture} picture @param {number} ratio @param {unknown[]} inputs */
  #drawLights(picture, ratio, inputs) {
    const model = this.#model;
    const { hover, lasso, size, theme } = model.state;
    const cluster = model.index.get(hover.cluster ?? -1);
    const node = hover.node !== undefined && model.present[hover.node] ? hover.node : undefined;
    const isLit = Boolean(cluster ?? hover.nodes) || node !== undefined;
    if (!this.#lights.changed(...(isLit ? [...inputs, this.labels] : [size]), hover, lasso)) return;
    const pen = this.#lights.cleared(size, ratio);
    const unfaded = { ...picture, presence: model.present };
    this.element.classList.toggle("lit", isLit);

    if (cluster) {
      const members = model.members(cluster);
      if (members.length > MOST_LIT / 4) {
        putNodes(pen, unfaded, members, ratio);
      } else {
        const { labels } = cluster.level;
        const inner = [...members].flatMap((member) =>
          [...model.edgesAt(member)].filter(
            (edge) => picture.sources[edge] === member && labels[picture.targets[edge]] === cluster.index,
          ),
        );
        if (inner.length <= MOST_LIT) drawEdges(pen, unfaded, inner, { weights: model.edges.weights });
        drawNodes(pen, unfaded, members);
      }
      drawPlates(
        pen,
        this.labels.plates.filter((plate) => plate.cluster.id === cluster.id),
        model,
        [cluster.id],
      );
    } else if (hover.nodes) {
      putNodes(pen, unfaded, hover.nodes, ratio);
    } else if (node !== undefined) {
      const nodes = this.#light(pen, unfaded, node).filter((each) => model.present[each] === SHOWN);
      drawRings(pen, unfaded, [node], theme.ink);
      if (nodes[0] === node) drawTags(pen, labelsAround(model, this.#viewport, this.measure, nodes, this.tip), theme);
    }
    if (lasso) {
      pen.beginPath();
      for (const { x, y } of lasso) pen.lineTo(x, y);
      pen.closePath();
      pen.fillStyle = `${hex(theme.accent)}22`;
      pen.strokeStyle = hex(theme.accent);
      pen.lineWidth = 1.5;
      pen.fill("evenodd");
      pen.stroke();
    }
  }
}
