// The mouse, the trackpad and fingers.

/** @import { Atlas } from "../atlas.js" */
/** @import { Point, Target } from "../data/types.js" */
import { clamp } from "../data/memo.js";
import { nodesInside, targetAt } from "../view/picking.js";
import { goTo, keepPlaces, select, shift, toggle } from "./commands.js";

const STILL = 4; // pixels that a click may move
const SLACK = { mouse: 5, touch: 14 }; // pixels by which a node may be missed
const WHEEL_REST = 250; // milliseconds, after which turning the wheel is a new gesture

/** @typedef {{move: (to: Point) => void, end?: () => void}} Drag */

/** @param {Atlas} atlas @param {Point} from @returns {Drag} */
function panning({ viewport }, from) {
  let last = from;
  return {
    move(to) {
      viewport.pan(to.x - last.x, to.y - last.y);
      last = to;
    },
  };
}

/** @param {Atlas} atlas @param {Point} from @param {boolean} adds @returns {Drag} */
function lassoing(atlas, from, adds) {
  const { model, viewport } = atlas;
  return {
    move: (to) => model.set({ lasso: [...(model.state.lasso ?? [from]), to] }),
    end() {
      const inside = nodesInside(model, viewport, model.state.lasso ?? []);
      model.set({ lasso: null, lassoing: false });
      select(atlas, { nodes: [...new Set([...(adds ? model.state.selection.nodes : []), ...inside])] });
    },
  };
}

/** Dragging part of the selection drags all of it. @param {Atlas} atlas @param {Point} from @param {Target} target @returns {Drag} */
function carrying(atlas, from, { node = -1, cluster = -1 }) {
  const { model, viewport } = atlas;
  const { selection } = model.state;
  const own = model.index.get(cluster);
  const isSelected = selection.nodes.includes(node) || selection.clusters.includes(cluster);
  const nodes = isSelected ? model.selectedNodes : own ? [...model.members(own)] : [node];
  const { places } = model;
  const { scale } = viewport.camera;
  return {
    move: (to) => shift(atlas, nodes, places, (to.x - from.x) / scale, (from.y - to.y) / scale),
    end: () => keepPlaces(atlas, nodes),
  };
}

/** @param {Atlas} atlas */
export function listenToPointer(atlas) {
  const { model, viewport, stage } = atlas;
  const { surface } = stage;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{from: Point, target: ReturnType<typeof targetAt>, drag?: Drag} | null} */
  let press = null;

  /** @param {MouseEvent} event */
  function pixelOf({ clientX, clientY }) {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** @param {MouseEvent & {pointerType?: string}} event */
  function targetOf(event) {
    return targetAt(
      model,
      viewport,
      stage.labels,
      pixelOf(event),
      SLACK[event.pointerType === "touch" ? "touch" : "mouse"],
    );
  }

  /** @param {Target} target @param {Point} [at] */
  function hover({ node, cluster }, at) {
    const old = model.state.hover;
    if (node !== old.node || cluster !== old.cluster || old.nodes)
      model.set({ hover: (node ?? cluster) === undefined ? {} : { node, cluster, at } });
    surface.classList.toggle("pointing", node !== undefined || cluster !== undefined);
  }

  /** @param {PointerEvent} event */
  function pinch(event) {
    const [, other] = [...pointers].find(([id]) => id !== event.pointerId) ?? [];
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from || !other) return;
    const spread = (/** @type {Point} */ finger) => Math.max(1, Math.hypot(finger.x - other.x, finger.y - other.y));
    viewport.jump(viewport.zoomed(spread(to) / spread(from), { x: (from.x + other.x) / 2, y: (from.y + other.y) / 2 }));
    viewport.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    press?.drag?.end?.();
    press = pointers.size > 1 ? null : { from: pixelOf(event), target: event.button ? {} : targetOf(event) };
  });

  surface.addEventListener("pointermove", (event) => {
    const to = pixelOf(event);
    if (!pointers.has(event.pointerId)) return hover(targetOf(event), to);
    if (pointers.size > 1) pinch(event);
    pointers.set(event.pointerId, to);
    if (!press || (!press.drag && Math.hypot(to.x - press.from.x, to.y - press.from.y) < STILL)) return;
    if (!press.drag) {
      const { from, target } = press;
      // Of a cluster in an excerpt only some members are here, and the rest would stay behind.
      const canCarry = target.isHandle && !(model.graph.numbers && target.node === undefined);
      if (event.shiftKey || model.state.lassoing) press.drag = lassoing(atlas, from, event.shiftKey);
      else press.drag = canCarry ? carrying(atlas, from, target) : panning(atlas, from);
      hover({});
    }
    press.drag.move(to);
  });

  /** @param {PointerEvent} event */
  function release(event) {
    if (!pointers.delete(event.pointerId) || !press) return;
    const { drag, target } = press;
    press = null;
    if (drag) drag.end?.();
    else if (event.type === "pointercancel" || event.button) return;
    else if (event.shiftKey || event.ctrlKey || event.metaKey) toggle(atlas, target);
    else if (target.cluster !== undefined) select(atlas, { clusters: [target.cluster] });
    else select(atlas, { nodes: target.node === undefined ? [] : [target.node] });
  }
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener("pointerleave", () => hover({}));

  surface.addEventListener("dblclick", (event) => {
    const { node, cluster } = targetOf(event);
    if (node !== undefined || cluster !== undefined) goTo(atlas, { node, cluster });
    else viewport.fly(viewport.zoomed(2, pixelOf(event)));
  });

  surface.addEventListener("contextmenu", (event) => {
    const { node, cluster } = targetOf(event);
    const { nodes, clusters } = model.state.selection;
    const isSelected = clusters.includes(cluster ?? -1) || (node !== undefined && model.selectedNodes.includes(node));
    if (!isSelected && cluster !== undefined) select(atlas, { clusters: [cluster] });
    else if (!isSelected && node !== undefined) select(atlas, { nodes: [node] });
    else if (!nodes.length && !clusters.length) return;
    event.preventDefault();
    hover({});
    atlas.controls.openMenu(pixelOf(event));
  });

  // Two fingers on a trackpad come as a wheel that also moves sideways, and a pinch as a wheel with Ctrl.
  let wheel = { time: -Infinity, pans: false };
  /** @param {WheelEvent} event */
  function turned(event) {
    const { deltaX, deltaY, deltaMode, ctrlKey, timeStamp } = event;
    // Amid a long page the wheel scrolls that page, until the picture has been clicked.
    if (
      model.state.view.height !== "fill" &&
      !ctrlKey &&
      !atlas.root.matches(":focus-within") &&
      !atlas.frame.isFullScreen
    ) {
      return atlas.say("Click the picture, or hold Ctrl, to zoom with the wheel.");
    }
    event.preventDefault();
    const pans = !ctrlKey && (deltaX !== 0 || (wheel.pans && timeStamp - wheel.time < WHEEL_REST));
    wheel = { time: timeStamp, pans };
    hover({});
    const steps = clamp(deltaY * (deltaMode ? 30 : 1) * (ctrlKey ? 5 : 1), -240, 240);
    if (pans) viewport.pan(-deltaX, -deltaY);
    else viewport.jump(viewport.zoomed(Math.exp(-steps / 450), pixelOf(event)));
  }
  surface.addEventListener("wheel", turned, { passive: false });
}
