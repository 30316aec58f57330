// The canvas as a Streamlit component. Streamlit calls this again with each message.

import { mount } from "../atlas.js";

/** @typedef {{data: Uint8Array, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Call */

/** @type {WeakMap<HTMLElement, {call: Call, canvas: ReturnType<typeof mount>}>} */
const mounted = new WeakMap();

const RETRY = 40; // milliseconds

/**
 * A letter without a new event waits while a script runs, as its answer would anyway. That script may be the next
 * page's, and Streamlit leaves a page stale if a fragment of the last one asks for a rerun meanwhile.
 * @param {HTMLElement} parent
 */
function postman(parent) {
  let [timer, lastEvent] = [0, 0];
  /** @param {any} letter */
  return function post(letter) {
    clearTimeout(timer);
    const state = parent.closest("[data-test-script-state]")?.getAttribute("data-test-script-state");
    const isBusy = state === "running" || state === "rerunRequested";
    const isNews = letter.events.at(-1)?.number > lastEvent;
    if (isNews) lastEvent = letter.events.at(-1).number;
    if (isBusy && !isNews && mounted.has(parent)) timer = window.setTimeout(post, RETRY, letter);
    else mounted.get(parent)?.call.setStateValue("letter", letter);
  };
}

/** @param {Call} call */
export default function render(call) {
  const parent = call.parentElement;
  const canvas = mounted.get(parent)?.canvas ?? mount(parent, postman(parent));
  mounted.set(parent, { call, canvas });
  canvas.receive(call.data);
  return () => {
    mounted.delete(parent);
    canvas.stop();
  };
}
