// Paints pictures off the main thread, one at a time.

/** @import { Picture } from "./pixels.js" */
import { paintEdges, paintNodes } from "./pixels.js";

/** @typedef {Picture & {ratio: number, withEdges: boolean, withNodes: boolean}} Job */

/**
 * Like the two painters, this must stand alone.
 * @param {Job} job @param {typeof paintEdges} edges @param {typeof paintNodes} nodes @param {ImageData} [spare]
 */
function pixelsOf(job, edges, nodes, spare) {
  const [width, height] = [job.lens.width, job.lens.height].map((side) => Math.round(side * job.ratio));
  const image = spare?.width === width && spare.height === height ? spare : new ImageData(width, height);
  if (image === spare) image.data.fill(0);
  if (job.withEdges) edges(job, job.ratio, image.data);
  if (job.withNodes) nodes(job, job.ratio, image.data);
  return image;
}

/** @param {Job} job */
export function paintNow(job) {
  return pixelsOf(job, paintEdges, paintNodes);
}

/** The last image of nodes, since fresh memory costs as much as painting on it. @type {ImageData | undefined} */
let spare;

/** Replace what a canvas holds with these nodes. @param {CanvasRenderingContext2D} pen @param {Picture} picture @param {Picture["order"]} order @param {number} ratio */
export function putNodes(pen, picture, order, ratio) {
  spare = pixelsOf({ ...picture, order, ratio, withEdges: false, withNodes: true }, paintEdges, paintNodes, spare);
  pen.putImageData(spare, 0, 0);
}

/** @param {ImageData} image */
export function canvasOf(image) {
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

const WORKER = `const job = {}, painters = [${paintEdges}, ${paintNodes}], pixelsOf = ${pixelsOf};
onmessage = ({ data }) => {
  const image = pixelsOf(Object.assign(job, data), ...painters);
  postMessage(image, [image.data.buffer]);
};`;

export class Painter {
  /** Undefined until needed, and null where a page forbids workers. @type {Worker | null | undefined} */
  #worker;
  /** What the worker holds, so that only changes are copied to it. @type {Record<string, unknown>} */
  #held = {};

  /** @param {Job} job @returns {Promise<ImageData>} */
  async paint(job) {
    try {
      if (this.#worker !== null) return await this.#inWorker(job);
    } catch {
      this.stop();
    }
    return paintNow(job);
  }

  /** @param {Job} job @returns {Promise<ImageData>} */
  #inWorker(job) {
    const worker = (this.#worker ??= new Worker(URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }))));
    worker.postMessage(Object.fromEntries(Object.entries(job).filter(([name, value]) => this.#held[name] !== value)));
    this.#held = job;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = reject;
    });
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = null;
  }
}
