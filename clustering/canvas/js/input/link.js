// Canvases that share their camera and hover, as those of a comparison do.

/** @import { Model } from "../model/model.js" */
/** @import { Viewport } from "../view/viewport.js" */
import { watcher } from "../data/memo.js";

const EVENT = "cluster-atlas-link"; // on the window, since a page may load this module once for each canvas

export class Link {
  #model;
  #viewport;
  #changed = watcher();

  /** @param {Model} model @param {Viewport} viewport */
  constructor(model, viewport) {
    this.#model = model;
    this.#viewport = viewport;
    this.#changed(model.state.camera, model.state.hover);
    addEventListener(EVENT, this.#heard);
  }

  get #name() {
    const { link, graphKey } = this.#model.state.view;
    return link && `${link} ${graphKey}`;
  }

  share() {
    const model = this.#model;
    const { camera, hover } = model.state;
    if (!this.#name || !this.#changed(camera, hover)) return;
    // The other side has other clusters, so it is told of the members. Excerpts may differ in their nodes.
    const cluster = model.index.get(hover.cluster ?? -1);
    const lit = model.graph.numbers ? {} : cluster ? { nodes: model.members(cluster) } : hover;
    dispatchEvent(new CustomEvent(EVENT, { detail: { from: this, name: this.#name, camera, hover: lit } }));
  }

  #heard = (/** @type {Event} */ event) => {
    const { from, name, camera, hover } = /** @type {CustomEvent} */ (event).detail;
    if (from === this || name !== this.#name) return;
    this.#changed(camera, hover);
    this.#viewport.jump(camera);
    this.#model.set({ hover });
  };

  stop() {
    removeEventListener(EVENT, this.#heard);
  }
}
