// The canvas as an anywidget. notebook.py is the other end.

import { mount } from "../atlas.js";

/**
 * @typedef {object} Widget
 * @property {(name: string) => DataView} get
 * @property {(letter: object) => void} send
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 */

export default {
  /** @param {{model: Widget, el: HTMLElement}} view */
  render({ model, el }) {
    const canvas = mount(el, (letter) => model.send(letter));
    function receive() {
      const { buffer, byteOffset, byteLength } = model.get("_message");
      canvas.receive(new Uint8Array(buffer, byteOffset, byteLength));
    }
    el.dataset.lmSuppressShortcuts = "true"; // JupyterLab would take the keys for its own commands
    model.on("change:_message", receive);
    receive();
    return () => {
      model.off("change:_message", receive);
      canvas.stop();
    };
  },
};
