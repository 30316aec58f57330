// The canvas as a Streamlit component. Streamlit calls this again with each message.

import { mount } from "../atlas.js";

/** @typedef {{data: Uint8Array, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Call */

/** @type {WeakMap<HTMLElement, {call: Call, canvas: ReturnType<typeof mount>}>} */
const mounted = new WeakMap();

/** @param {Call} call */
export default function render(call) {
  const parent = call.parentElement;
  const post = (/** @type {object} */ letter) => mounted.get(parent)?.call.setStateValue("letter", letter);
  const canvas = mounted.get(parent)?.canvas ?? mount(parent, post);
  mounted.set(parent, { call, canvas });
  canvas.receive(call.data);
  return () => {
    mounted.delete(parent);
    canvas.stop();
  };
}
