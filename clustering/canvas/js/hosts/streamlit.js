// The canvas as a Streamlit component. Streamlit calls this again with each message.

import { mount } from "../atlas.js";

/** @typedef {{data: Uint8Array, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Call */

/** @type {WeakMap<HTMLElement, {call: Call, canvas: ReturnType<typeof mount>}>} */
const mounted = new WeakMap();

const RETRY = 15; // milliseconds
const PATIENCE = 1500; // milliseconds that an answer is waited for, and that a new event waits at most
const STARTING = 800; // milliseconds from a click elsewhere on the page until its script is seen to run

let clickedAt = -Infinity;
addEventListener(
  "click",
  ({ target }) => {
    if (target instanceof Element && !target.closest("[data-atlas-canvas]")) clickedAt = performance.now();
  },
  { capture: true },
);

/**
 * A letter waits for the answer to the last, and while a script runs, as its own answer would anyway. If one
 * rerun follows close on another, Streamlit can take the canvas off the page for a moment. And it leaves a new
 * page stale if a fragment of the last one asks for a rerun meanwhile.
 * @param {HTMLElement} parent
 */
function postman(parent) {
  let [timer, lastEvent, sentAt] = [0, 0, 0];
  /** The message that was on show when the last letter went. @type {Uint8Array | undefined} */
  let answered;
  /** @param {any} letter */
  return function post(letter, since = performance.now()) {
    clearTimeout(timer);
    const [call, now] = [mounted.get(parent)?.call, performance.now()];
    const state = parent.closest("[data-test-script-state]")?.getAttribute("data-test-script-state");
    const isBusy =
      state === "running" || state === "rerunRequested" || (call?.data === answered && now < sentAt + PATIENCE);
    const event = letter.events.at(-1)?.number ?? 0;
    const waits = event > lastEvent ? isBusy && now < since + PATIENCE : isBusy || now < clickedAt + STARTING;
    if (call && waits) {
      timer = window.setTimeout(post, RETRY, letter, since);
      return;
    }
    [lastEvent, sentAt, answered] = [Math.max(event, lastEvent), now, call?.data];
    call?.setStateValue("letter", letter);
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
