// The state at the start, what a new scene changes in it, and what is remembered between visits to a page.

/** @import { Parts, Selection, Size, State, Theme, View } from "../data/types.js" */
import { numbersOf, placesOf } from "./network.js";

/** @typedef {{view: View, parts: Parts}} Scene */

/** @type {Selection} */
export const NOTHING = { nodes: [], clusters: [] };

/** A legend with nothing switched off. @type {Pick<State, "muted" | "range">} */
export const UNFILTERED = { muted: [], range: [0, 1] };

/** Nothing put away. @type {Pick<State, "hidden" | "collapsed" | "alone">} */
export const ALL_SHOWN = { hidden: [], collapsed: [], alone: [] };

/** What the user has set, which lasts as long as the graph does. */
const SETTINGS = {
  colourBy: "cluster",
  sizeBy: "degree",
  edgesBy: "ends",
  clusterLabels: true,
  nodeLabels: true,
  betweenMarks: true,
  followZoom: false,
  trayOpen: false,
  panelOpen: true,
};

/** @param {View} view */
function storageKey({ name }) {
  return `cluster-atlas-canvas:${name}`;
}

/** @param {State} state */
export function remember(state) {
  const { view, camera, hidden, collapsed, alone, selection } = state;
  const settings = Object.fromEntries(Object.entries(state).filter(([name]) => name in SETTINGS));
  const choices = { hidden, collapsed, alone, selection: { ...NOTHING, clusters: selection.clusters } };
  const { graphKey, clustersKey, layout, colourBy } = view;
  try {
    const memory = { graphKey, clustersKey, layout, colourBy, settings, camera, choices };
    if (view.name) sessionStorage.setItem(storageKey(view), JSON.stringify(memory));
  } catch {
    // A sandboxed page has no storage, and simply starts afresh.
  }
}

/** @param {View} view @returns {Partial<State>} */
function recalled(view) {
  try {
    const memory = JSON.parse(sessionStorage.getItem(storageKey(view)) ?? "{}");
    if (memory.graphKey !== view.graphKey) return {};
    return {
      ...memory.settings,
      ...(memory.colourBy !== view.colourBy && { colourBy: view.colourBy || "cluster" }),
      ...(memory.layout === view.layout && { camera: memory.camera }),
      ...(memory.clustersKey === view.clustersKey && memory.choices),
    };
  } catch {
    return {};
  }
}

/** What the host's `colour_by` asks for. @param {string} colourBy */
function colouredBy(colourBy) {
  const isLength = colourBy === "length";
  return { colourBy: isLength || !colourBy ? "cluster" : colourBy, ...(isLength && { edgesBy: "length" }) };
}

/** @param {View} view */
function selectedIn({ selected }) {
  return { selection: { nodes: [], clusters: selected === null ? [] : [selected] }, listOpen: false };
}

/** @param {Scene} scene @param {Theme} theme @param {Size} size @returns {State} */
export function firstState({ view, parts }, theme, size) {
  return {
    ...{ view, parts, theme, size, level: view.level, frame: null, camera: null, moved: null },
    ...{ gliding: false, lookupOpen: true, lassoing: false, hover: {}, lasso: null, query: "" },
    ...{ ...SETTINGS, nodeLabels: view.labels, clusterLabels: view.labels },
    ...UNFILTERED,
    ...ALL_SHOWN,
    ...colouredBy(view.colourBy),
    ...selectedIn(view),
    ...recalled(view),
    ...(view.selected !== null && selectedIn(view)),
  };
}

/** Details arrive one by one, and hold for as long as the clusters do. @param {Parts} old @param {Parts} parts @returns {Parts} */
function gathered(old, parts) {
  const { insight, cards } = parts;
  const hasNewLevel = insight && Object.keys(insight.levels).some((place) => !old.insight?.levels[place]);
  const hasNewCard = cards && Object.keys(cards).some((id) => !old.cards?.[id]);
  const all = {
    ...parts,
    names: parts.names ?? old.names,
    insight: hasNewLevel ? { ...insight, levels: { ...old.insight?.levels, ...insight.levels } } : old.insight,
    cards: hasNewCard ? { ...old.cards, ...cards } : old.cards,
  };
  const isSame = (/** @type {keyof Parts} */ name) => all[name] === old[name];
  return /** @type {(keyof Parts)[]} */ (Object.keys({ ...old, ...all })).every(isSame) ? old : all;
}

/**
 * @param {State} state @param {Scene} scene
 * @param {boolean} keepLevel The user has chosen a level of which the host has not heard yet.
 * @returns {Partial<State>}
 */
export function changesFor(state, { view, parts }, keepLevel) {
  const old = state.view;
  if (view.graphKey !== old.graphKey) {
    return { ...firstState({ view, parts }, state.theme, state.size), panelOpen: state.panelOpen };
  }
  const isSameClusters = view.clustersKey === old.clustersKey;
  /** @type {Partial<State>} */
  const changes = { view, parts: isSameClusters ? gathered(state.parts, parts) : parts };
  const change = (/** @type {Partial<State>} */ more) => Object.assign(changes, more);

  if (!keepLevel && (view.level !== old.level || !isSameClusters)) change({ level: view.level });
  if (!isSameClusters) {
    // An edit keeps the ids of clusters. In another run the same id is another cluster.
    const ids = new Set(view.runKey === old.runKey ? parts.clusters?.flatMap(({ ids }) => Array.from(ids)) : []);
    const lasting = (/** @type {number[]} */ list) => list.filter((id) => ids.has(id));
    change({ hidden: lasting(state.hidden), collapsed: lasting(state.collapsed), alone: lasting(state.alone) });
    change({ selection: { ...state.selection, clusters: lasting(state.selection.clusters) }, hover: {} });
  }
  if (parts.graph !== state.parts.graph) {
    const nodes = placesOf(parts.graph, numbersOf(state.parts.graph, state.selection.nodes));
    change({ selection: { ...(changes.selection ?? state.selection), nodes }, hover: {}, moved: null });
  }
  if (parts.lookup && parts.lookup !== state.parts.lookup)
    change({ lookupOpen: true, selection: NOTHING, listOpen: false });
  if (view.labels !== old.labels) change({ nodeLabels: view.labels, clusterLabels: view.labels });
  if (view.selected !== old.selected) change(selectedIn(view));
  if (view.colourBy !== old.colourBy) change({ ...colouredBy(view.colourBy), ...UNFILTERED });
  return changes;
}
