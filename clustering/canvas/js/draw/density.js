// The layer of a crowded picture. A worker paints it, and meanwhile its last frames move with the camera.

/** @import { Lens } from "../view/camera.js" */
/** @import { Job } from "./painter.js" */
import { same } from "../data/memo.js";
import { Painter, canvasOf } from "./painter.js";

const QUICK = 120; // milliseconds; a slower frame is not begun until the camera rests
const REST = 90;

/** @typedef {{job: Job, lens: Lens, image: HTMLCanvasElement}} Painted */

/** All of a job but the camera. @param {Job} job */
function contentOf({ lens: _lens, unit: _unit, ratio: _ratio, withNodes: _withNodes, ...content }) {
  return Object.values(content);
}

export class Density {
  #painter = new Painter();
  #painted;
  /** @type {Job | null} */
  #wanted = null;
  /** @type {Painted | null} */
  latest = null;
  /** The widest frame of the same content, which fills the margins that a move uncovers. @type {Painted | null} */
  #backdrop = null;
  #busy = false;
  #slow = false;
  #timer = 0;

  /** @param {() => void} painted */
  constructor(painted) {
    this.#painted = painted;
  }

  get isSharp() {
    return !this.#wanted || this.latest?.job === this.#wanted;
  }

  /** @param {Job | null} job */
  want(job) {
    if (job && this.#wanted && same(Object.values(this.#wanted), Object.values(job))) return;
    const isMove = job && this.#wanted && job.lens !== this.#wanted.lens && job.withEdges;
    this.#wanted = job;
    clearTimeout(this.#timer);
    // Even without a rest, the frame in hand is finished first, since the worker would slow it.
    this.#timer = job ? window.setTimeout(() => this.#rested(), this.#slow && isMove ? REST : 0) : 0;
    if (!job) this.latest = null;
  }

  #rested() {
    this.#timer = 0;
    this.#begin();
  }

  async #begin() {
    const job = this.#wanted;
    if (!job || this.#busy || this.#timer || this.isSharp) return;
    this.#busy = true;
    const started = performance.now();
    const image = canvasOf(await this.#painter.paint(job));
    if (job.withEdges) this.#slow = performance.now() - started > QUICK;
    this.#busy = false;
    this.latest = { job, lens: job.lens, image };
    const old = this.#backdrop;
    if (!old || !same(contentOf(old.job), contentOf(job)) || job.lens.scale < old.lens.scale)
      this.#backdrop = this.latest;
    this.#painted();
    this.#begin();
  }

  /** The coordinates have changed their meaning: keep the last frame where it is on the screen. @param {Lens | null} lens Null drops it. */
  rebase(lens) {
    this.latest = lens && this.latest && { ...this.latest, lens };
    this.#backdrop = null;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Lens} lens */
  draw(pen, lens) {
    const [backdrop, latest, wanted] = [this.#backdrop, this.latest, this.#wanted];
    const isBackdropTrue = backdrop && wanted && backdrop.job.points === wanted.points;
    const frames = latest?.lens === lens || !isBackdropTrue ? [latest] : [backdrop, latest];
    for (const frame of new Set(frames)) {
      if (!frame) continue;
      const zoom = lens.scale / frame.lens.scale;
      const [x, y] = [lens.left - frame.lens.left * zoom, lens.top - frame.lens.top * zoom];
      const [width, height] = [frame.lens.width * zoom, frame.lens.height * zoom];
      pen.clearRect(x, y, width, height);
      pen.drawImage(frame.image, Math.round(x), Math.round(y), width, height);
    }
  }

  stop() {
    this.want(null);
    this.#painter.stop();
  }
}
