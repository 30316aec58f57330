// The keyboard. Lists and menus have their own keys too.

/** @import { Atlas } from "../atlas.js" */
import { closeLookup, keepPlaces, select, shift, showLevel } from "./commands.js";

const STEP = 60; // pixels that an arrow key pans
const NUDGE = 12; // and that it moves the selection

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Let go of one thing: the lasso, the selection, the lookup, or the filled window. @param {Atlas} atlas */
function escape(atlas) {
  const { lassoing, selection } = atlas.model.state;
  if (lassoing) atlas.model.set({ lassoing: false });
  else if (selection.nodes.length || selection.clusters.length) select(atlas, {});
  else if (atlas.model.lookup && atlas.offers("close_lookup")) closeLookup(atlas);
  else if (atlas.frame.isFullScreen) atlas.frame.toggleFullScreen();
}

/** @param {Atlas} atlas @param {number} across @param {number} down */
function nudge(atlas, across, down) {
  const { model, viewport } = atlas;
  const nodes = model.graph.numbers ? model.state.selection.nodes : model.selectedNodes;
  if (!nodes.length) return;
  const step = NUDGE / viewport.camera.scale;
  shift(atlas, nodes, model.places, across * step, -down * step);
  // A key that is held down makes one step to undo.
  atlas.root.onkeyup = () => {
    atlas.root.onkeyup = null;
    keepPlaces(atlas, nodes);
  };
}

/** @param {Atlas} atlas @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function commandFor(atlas, { key, ctrlKey, metaKey, shiftKey, altKey, target }) {
  const { model, viewport, frame, controls } = atlas;
  if (ctrlKey || metaKey) {
    const kind = { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
    return kind && atlas.offers(kind) ? () => atlas.emit(kind) : undefined;
  }
  if (key in ARROWS) {
    const [across, down] = ARROWS[key];
    if (shiftKey) return () => nudge(atlas, across, down);
    return target === atlas.stage.surface && !altKey ? () => viewport.pan(-STEP * across, -STEP * down) : undefined;
  }
  const zoomIn = () => viewport.fly(viewport.zoomed(1.6));
  const step = (/** @type {number} */ by) => () => controls.hasLevels && showLevel(atlas, model.state.level + by);
  return {
    "+": zoomIn,
    "=": zoomIn,
    "-": () => viewport.fly(viewport.zoomed(1 / 1.6)),
    0: () => viewport.fly(null),
    "[": step(-1),
    "]": step(1),
    "/": () => controls.search.focus(),
    f: () => frame.toggleFullScreen(),
    l: () => model.set({ lassoing: !model.state.lassoing }),
    Escape: () => escape(atlas),
  }[key];
}

/** @param {Atlas} atlas */
export function listenToKeys(atlas) {
  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
    const command = event.defaultPrevented || isTyping ? undefined : commandFor(atlas, event);
    if (!command) return;
    event.preventDefault();
    command();
  }
  atlas.root.addEventListener("keydown", (event) => {
    event.stopPropagation(); // Streamlit and notebooks have single letters as shortcuts
    pressed(event);
  });

  // Undo also works while nothing on the page has the focus, as after pressing a button that then went away.
  const { signal } = atlas.frame.stopped;
  const isLoose = (/** @type {KeyboardEvent} */ event) =>
    event.target === document.body && (event.ctrlKey || event.metaKey);
  if (atlas.model.state.view.height === "fill")
    addEventListener("keydown", (event) => isLoose(event) && pressed(event), { signal });
}
