// Runs the one further module that a scene may bring, such as a time slider.

/** @import { Atlas } from "./atlas.js" */
/** @import { Frame, Parts, Selection } from "./data/types.js" */
import { NOTHING } from "./model/state.js";

/**
 * The module's default export is called with these controls and its data, and again whenever either the
 * module or the data change. It may return a function that tidies up.
 * @typedef {object} ExtensionControls
 * @property {HTMLElement} footer An empty strip under the picture. It takes no room until it is filled.
 * @property {HTMLElement} aside While it has content and is not hidden, it takes the place of the side panel.
 * @property {string[]} names What each node is called.
 * @property {(frame: Frame | null) => void} showFrame Show these clusters, nodes and edges. Null ends that.
 * @property {(selection: Partial<Selection>) => void} select Select without telling the host.
 * @property {(listener: (selection: Selection) => void) => void} onSelect Hear what the user selects.
 * @property {(kind: string, details: object) => void} emit Call the host's handler of this kind, if any.
 * @property {Record<string, unknown>} memory It lasts from one call to the next.
 */

export class Extension {
  #atlas;
  /** @type {Parts["extension"]} */
  #part;
  /** @type {unknown} */
  #tidy;
  /** @type {Record<string, unknown>} */
  #memory = {};
  /** @type {((selection: Selection) => void)[]} */
  listeners = [];

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
  }

  /** @param {Parts["extension"]} part */
  async load(part) {
    if (part === this.#part) return;
    this.stop();
    this.#part = part;
    const { model, frame } = this.#atlas;
    const start = part && (await imported(part.source));
    if (part !== this.#part) return;
    frame.footer.replaceChildren();
    frame.aside.replaceChildren();
    model.set({ frame: null });
    /** @type {ExtensionControls} */
    const controls = {
      footer: frame.footer,
      aside: frame.aside,
      names: model.graph.names,
      showFrame: (shown) => model.set({ frame: shown, moved: shown?.points ? null : model.state.moved }),
      select: (selection) => model.set({ selection: { ...NOTHING, ...selection }, listOpen: false }),
      onSelect: (listener) => this.listeners.push(listener),
      emit: (kind, details) => this.#atlas.emit(kind, details),
      memory: this.#memory,
    };
    this.#tidy = start?.(controls, part?.data);
  }

  stop() {
    if (typeof this.#tidy === "function") this.#tidy();
    this.#tidy = this.#part = undefined;
    this.listeners = [];
  }
}

/** @param {string} source */
async function imported(source) {
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  try {
    return (await import(address)).default;
  } finally {
    URL.revokeObjectURL(address);
  }
}
