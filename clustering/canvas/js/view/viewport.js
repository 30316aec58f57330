// What the camera sees, and its moves.

/** @import { Box, Camera, Graph, Point, Size } from "../data/types.js" */
/** @import { Cluster, Level } from "../model/levels.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Lens } from "./camera.js" */
import { clamp, memo } from "../data/memo.js";
import { placesOf } from "../model/network.js";
import { membersMask } from "../model/presence.js";
import { between, boundsOf, carriedOver, fitted, lensOf, panned, toScreen, zoomedAt } from "./camera.js";

const FLIGHT = 380; // milliseconds
const GLIDE = 420;
const ROOMY = 90; // pixels between neighbouring nodes, beyond which framing does not zoom
const MOST_NAMED = 40; // with more clusters in view, the regions that they lie in are named instead
const FEW_NAMED = 12; // with no more of a finer level's clusters in view, those are named
const MARGIN = 12; // pixels beyond the edge in which a node can still show

export class Viewport {
  #model;
  /** The next frame of each animation that is under way. @type {Map<string, number>} */
  #animations = new Map();

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
  }

  #bounds = memo(
    /** @param {Float32Array} points @param {Graph} graph @param {boolean} all @param {number[]} alone */
    (points, graph, all, alone) => {
      const only = alone.length ? membersMask(this.#model.clusters(alone), graph.names.length) : null;
      return boundsOf(points, (node) => (only ? only[node] : all || !graph.inTray[node]));
    },
  );
  #fitted = memo(fitted);

  /** The camera that shows everything. */
  get home() {
    const { laidOut, graph, state } = this.#model;
    const { trayOpen, frame, alone, size, parts } = state;
    const bounds = parts.discs && !trayOpen && !alone.length ? parts.layout.bounds : null;
    const box = bounds ?? this.#bounds(laidOut, graph, trayOpen || Boolean(frame?.nodes), alone);
    return this.#fitted(box, size, (2 * ROOMY) / parts.layout.spacing);
  }

  get camera() {
    return this.#model.state.camera ?? this.home;
  }

  #lens = memo(lensOf);

  get lens() {
    return this.#lens(this.camera, this.#model.state.size);
  }

  /** The radius of a usual node in pixels. It grows more slowly than the zoom, so that crowds open up. */
  get unit() {
    const least = clamp(3.3 - 0.52 * Math.log10(this.#model.graph.totals.nodes), 0.5, 3);
    return clamp(1.05 * (this.#model.state.parts.layout.spacing * this.camera.scale) ** 0.55, least, 10);
  }

  /** Where a node is on the screen. For many nodes, get this function once. */
  get spot() {
    const [{ points, sizes }, { lens, unit }] = [this.#model, this];
    return (/** @type {number} */ node) => {
      const { x, y } = toScreen(lens, points[2 * node], points[2 * node + 1]);
      return { x, y, radius: unit * sizes[node] };
    };
  }

  #census = memo(
    /** @param {Lens} lens @param {Float32Array} points @param {Uint8Array} present @param {Int32Array} order */
    ({ scale, left, top, width, height }, points, present, order) => {
      const inView = new Uint8Array(order.length);
      const { degrees } = this.#model.graph;
      let count = 0;
      let ends = 0;
      for (let node = 0; node < inView.length; node++) {
        const x = left + scale * points[2 * node];
        const y = top - scale * points[2 * node + 1];
        if (!present[node] || x < -MARGIN || y < -MARGIN || x > width + MARGIN || y > height + MARGIN) continue;
        inView[node] = 1;
        ends += degrees[node];
        count++;
      }
      const nodes = new Int32Array(count);
      for (let at = 0, found = 0; found < count; at++) if (inView[order[at]]) nodes[found++] = order[at];
      return { nodes, inView, ends };
    },
  );

  /** The nodes in view, most important first and as a mask, and the sum of their degrees. */
  get census() {
    return this.#census(this.lens, this.#model.points, this.#model.present, this.#model.order);
  }

  /** The clusters of a level whose middles are in view, largest first. @param {Level} level */
  clustersInView(level) {
    const { lens } = this;
    const { x, y, present } = this.#model.shapes(level);
    return (this.#model.state.trayOpen ? [...level.sizes.keys()] : level.listed).filter((index) => {
      if (!present[index] || level.sizes[index] < 2) return false;
      const middle = toScreen(lens, x[index], y[index]);
      return middle.x > 0 && middle.y > 0 && middle.x < lens.width && middle.y < lens.height;
    });
  }

  /** The finest level of which few enough clusters are in view to take in. */
  get levelForZoom() {
    const few = (/** @type {Level} */ level) => this.clustersInView(level).length <= 2 * FEW_NAMED;
    return Math.max(0, this.#model.levels.findLastIndex(few));
  }

  /** The level whose clusters get labels: regions from afar, and the parts of clusters from close by. */
  get spokenLevel() {
    const { level, levels } = this.#model;
    if (!level) return undefined;
    const inView = (/** @type {number} */ place) =>
      this.clustersInView(levels[place]).filter((index) => !levels[place].isPiece[index]).length;
    let { place } = level;
    while (place > 0 && inView(place) > MOST_NAMED) place--;
    const isClose = this.camera.scale > 2.5 * this.home.scale && place === level.place && inView(place) <= 2;
    if (isClose && place + 1 < levels.length && inView(place + 1) <= FEW_NAMED) place++;
    return levels[place];
  }

  /** @param {Camera | null} camera */
  jump(camera) {
    this.#halt("camera");
    this.#model.set({ camera });
  }

  /** @param {number} across @param {number} down */
  pan(across, down) {
    this.jump(panned(this.camera, across, down));
  }

  /** @param {number} factor @param {Point} [pixel] The middle, unless given. */
  zoomed(factor, pixel) {
    const { size, parts } = this.#model.state;
    const closest = Math.max(8 * this.home.scale, (8 * ROOMY) / parts.layout.spacing);
    const scale = clamp(this.camera.scale * factor, this.home.scale / 6, closest);
    return zoomedAt(this.camera, size, pixel ?? { x: size.width / 2, y: size.height / 2 }, scale);
  }

  /** @param {Camera | null} camera Null is home. */
  fly(camera, from = this.camera) {
    this.#animate("camera", FLIGHT, (share) => {
      this.#model.set({ camera: share < 1 ? between(from, camera ?? this.home, share) : camera });
    });
  }

  /** Fly to show some nodes. @param {ArrayLike<number>} nodes */
  frame(nodes) {
    const { points, count } = this.#model;
    const mask = new Uint8Array(count);
    for (let at = 0; at < nodes.length; at++) mask[nodes[at]] = 1;
    this.#frameBox(boundsOf(points, (node) => mask[node]));
  }

  /** @param {Cluster} cluster */
  frameCluster(cluster) {
    const disc = this.#model.state.parts.discs?.[cluster.level.place].subarray(3 * cluster.index);
    if (!disc) return this.frame(this.#model.members(cluster));
    const [x, y, radius] = disc;
    this.#frameBox({ left: x - radius, right: x + radius, bottom: y - radius, top: y + radius });
  }

  frameLookup() {
    const { graph, lookup } = this.#model;
    const nodes = placesOf(graph, lookup?.members ?? []);
    if (nodes.some((node) => graph.inTray[node])) this.#model.set({ trayOpen: true });
    this.frame(nodes);
  }

  /** @param {Box | null} box */
  #frameBox(box) {
    if (!box) return;
    const { state } = this.#model;
    const camera = fitted(box, state.size, Math.max(this.home.scale, ROOMY / state.parts.layout.spacing));
    this.fly({ ...camera, scale: Math.max(0.85 * camera.scale, Math.min(camera.scale, this.home.scale)) });
  }

  /** Fly to a node, close enough to tell it from those around it. @param {number} node */
  visit(node) {
    const { points, state } = this.#model;
    const scale = Math.max(this.camera.scale, 1.3 * this.home.scale, 16 / state.parts.layout.spacing);
    this.fly({ x: points[2 * node], y: points[2 * node + 1], scale });
  }

  /**
   * Let the nodes glide to where they are now laid out, from where a lens showed them.
   * True if all of them move, so that the camera starts afresh.
   * @param {Float32Array} points @param {Lens} lens
   */
  follow(points, lens) {
    const changed = this.#model.laidOut.reduce((count, value, at) => count + Number(value !== points[at]), 0);
    const isNewLayout = changed > 0.98 * points.length;
    if (isNewLayout) this.jump(null);
    if (changed) this.#glide(carriedOver(points, lens, this.lens));
    else this.#model.set({ moved: null });
    return isNewLayout;
  }

  /** @param {Float32Array} start */
  #glide(start) {
    this.#animate("points", GLIDE, (share) => {
      const end = this.#model.laidOut;
      const gliding = share < 1 && end.length === start.length;
      this.#model.set({ gliding, moved: gliding ? start.map((value, at) => value + (end[at] - value) * share) : null });
    });
  }

  /** @param {string} name @param {number} duration @param {(share: number) => void} step */
  #animate(name, duration, step) {
    this.#halt(name);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return step(1);
    const started = performance.now();
    const tick = () => {
      const time = Math.min(1, (performance.now() - started) / duration);
      if (time < 1) this.#animations.set(name, requestAnimationFrame(tick));
      else this.#animations.delete(name);
      step(time * time * (3 - 2 * time));
    };
    tick();
  }

  get isMoving() {
    return this.#animations.size > 0;
  }

  /** @param {string} name */
  #halt(name) {
    cancelAnimationFrame(this.#animations.get(name) ?? 0);
    this.#animations.delete(name);
  }

  stop() {
    for (const name of this.#animations.keys()) this.#halt(name);
  }
}
