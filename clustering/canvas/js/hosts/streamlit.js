// The canvas as a Streamlit component. Streamlit calls this again with each message.

import { mount } from "../atlas.js";

/** @typedef {{data: Uint8Array, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Call */

/** @type {WeakMap<HTMLElement, {call: Call, canvas: ReturnType<typeof mount>}>} */
const mounted = new WeakMap();

const RETRY = 15; // milliseconds
const PATIENCE = 1500; // milliseconds that an answer is waited for, and that a new event waits at most
const STARTING = 800; // milliseconds from input elsewhere on the page until its script is seen to run

let inputAt = -Infinity;
for (const kind of ["pointerup", "click", "keydown", "change"]) {
  addEventListener(
    kind,
    ({ target }) => {
      if (target instanceof Element && !target.closest("[data-atlas-canvas]")) inputAt = performance.now();
    },
    { capture: true },
  );
}

/** Whether the page's last letter, from any canvas, is still on its way. */
let isUnanswered = () => false;

/**
 * Streamlit gathers changes until a timer without delay fires, and reruns only a fragment if any came from one.
 * A click that joined a letter would seem to do nothing. So that timer's task is taken, and done at once.
 * @param {Call} call @param {object} letter
 */
function sendAlone(call, letter) {
  const later = window.setTimeout;
  /** @type {(() => void)[]} */
  const tasks = [];
  /** @param {() => void} task @param {number} delay */
  const take = (task, delay) => (delay ? later(task, delay) : -tasks.push(task));
  Object.assign(window, { setTimeout: take });
  try {
    call.setStateValue("letter", letter);
  } finally {
    window.setTimeout = later;
  }
  for (const task of tasks) task();
}

/**
 * A letter waits for the answer to the last, and while a script runs, as its own answer would anyway. If one
 * rerun follows close on another, Streamlit can take the canvas off the page for a moment. And it leaves a new
 * page stale if a fragment of the last one asks for a rerun meanwhile.
 * @param {HTMLElement} parent
 */
function postman(parent) {
  let [timer, lastEvent] = [0, 0];
  /** @param {any} letter */
  return function post(letter, since = performance.now()) {
    clearTimeout(timer);
    const [call, now] = [mounted.get(parent)?.call, performance.now()];
    if (!call) return;
    const state = parent.closest("[data-test-script-state]")?.getAttribute("data-test-script-state");
    const isBusy = state === "running" || state === "rerunRequested" || isUnanswered();
    const event = letter.events.at(-1)?.number ?? 0;
    if (event > lastEvent ? isBusy && now < since + PATIENCE : isBusy || now < inputAt + STARTING) {
      timer = window.setTimeout(post, RETRY, letter, since);
      return;
    }
    lastEvent = Math.max(event, lastEvent);
    isUnanswered = () => mounted.get(parent)?.call.data === call.data && performance.now() < now + PATIENCE;
    sendAlone(call, letter);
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
