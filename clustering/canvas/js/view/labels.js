// Which labels to write, and where. They come by importance, and one that would touch another is left out.

/** @import { Box } from "../data/types.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Plate } from "./plates.js" */
/** @import { Viewport } from "./viewport.js" */
import { shortened } from "../data/words.js";
import { placesOf } from "../model/network.js";
import { SHOWN } from "../model/presence.js";
import { FONTS, platesOf } from "./plates.js";
import { Room, boxAt } from "./room.js";

const MOST_TRIED = 500;
const MOST_TAGS = 160;
const MOST_DOTS = 2500; // that labels keep clear of; of more, a sample stands for the rest
const LINE = 14; // pixels

/**
 * @typedef {(text: string, font: string) => number} Measure
 * @typedef {Box & {node: number, text: string, strong: boolean}} Tag
 * @typedef {{plates: Plate[], tags: Tag[]}} Labels
 * @typedef {{model: Model, viewport: Viewport, measure: Measure, room: Room, before: Plate[]}} Setting
 */

/**
 * Each goes right of its node, or on whichever other side hides clearly less.
 * @param {Iterable<number>} nodes @param {{most: number, gap: number, strong: boolean}} manner @param {Setting} setting
 */
function tagsOf(nodes, { most, gap, strong }, { model, viewport, measure, room }) {
  /** @type {Tag[]} */
  const tags = [];
  let tried = 0;
  for (const node of nodes) {
    if (tags.length >= most || tried++ > MOST_TRIED) break;
    const text = shortened(model.graph.names[node].replace(/\s+/g, " "), strong ? 60 : 30);
    const { x, y, radius } = viewport.spot(node);
    const width = measure(text, strong ? FONTS.strong : FONTS.node);
    const reach = radius + (strong ? 7 : 3);
    const beside = [x + reach, x - reach - width].map((left) => boxAt(left, y - LINE / 2, width, LINE));
    const around =
      radius < 4 ? [] : [y - reach - LINE + 1, y + reach - 1].map((top) => boxAt(x - width / 2, top, width, LINE));
    const [best] = [...beside, ...around]
      .flatMap((box, at) => (room.fits(box, gap) ? [{ box, cost: room.crowding(box) + 0.04 * at }] : []))
      .sort((a, b) => a.cost - b.cost);
    if (!best) continue;
    tags.push({ ...best.box, node, text, strong });
    room.take(best.box);
    room.take(boxAt(x - radius / 2, y - radius / 2, radius, radius));
  }
  return tags;
}

/** @param {Viewport} viewport @param {ArrayLike<number>} nodes */
function dotsOf(viewport, nodes) {
  const stride = Math.ceil(nodes.length / MOST_DOTS);
  const { spot } = viewport;
  return Array.from({ length: nodes.length && nodes.length / stride }, (_, at) => {
    const { x, y, radius } = spot(nodes[at * stride]);
    return { x, y, radius: Math.max(radius, Math.min(6, 2 * Math.sqrt(stride))) };
  });
}

/**
 * @param {Model} model @param {Viewport} viewport @param {Measure} measure @param {Box[]} covered By controls.
 * @param {Plate[]} before The last frame's, whose sides are kept where they will do.
 * @returns {Labels}
 */
export function labelsOf(model, viewport, measure, covered, before = []) {
  const { presence, lookup, state } = model;
  const { size, selection, nodeLabels } = state;
  const inView = viewport.census.nodes;
  const shown = model.focus || inView.length < 20_000 ? inView.filter((node) => presence[node] === SHOWN) : inView;
  const setting = { model, viewport, measure, before, room: new Room(size, dotsOf(viewport, shown)) };
  covered.forEach((box) => setting.room.take(box));

  const seeds = placesOf(model.graph, lookup?.members.subarray(0, lookup.seeds) ?? []);
  const asked = new Set(
    [...seeds, ...(selection.nodes.length <= 3 ? selection.nodes : [])].filter((node) => presence[node] === SHOWN),
  );
  const first = tagsOf(asked, { most: 12, gap: 1, strong: true }, setting);
  const plates = platesOf(setting);

  // The more room each node has, the more of them are named. While many clusters are named, few nodes are.
  const roomEach = (size.width * size.height) / Math.max(1, shown.length);
  const most = nodeLabels ? Math.min(MOST_TAGS, roomEach / (plates.length > 5 && !model.focus ? 250 : 45)) : 0;
  const others = shown.subarray(0, MOST_TRIED).filter((node) => !asked.has(node));
  const rest = tagsOf(others, { most: Math.floor(most), gap: roomEach > 6000 ? 2 : 7, strong: false }, setting);
  return { plates, tags: [...first, ...rest] };
}

/**
 * The labels of a hovered node and its neighbours.
 * @param {Model} model @param {Viewport} viewport @param {Measure} measure @param {number[]} nodes
 * @param {Box | null} tip The tooltip, which names the node itself.
 */
export function labelsAround(model, viewport, measure, nodes, tip) {
  const setting = { model, viewport, measure, before: [], room: new Room(model.state.size, dotsOf(viewport, nodes)) };
  const [hovered, ...others] = nodes;
  if (tip) setting.room.take(tip);
  const first = tagsOf(tip ? [] : [hovered], { most: 1, gap: 0, strong: true }, setting);
  const ranked = others.sort((a, b) => model.sizes[b] - model.sizes[a]);
  return [...first, ...tagsOf(ranked, { most: 40, gap: 2, strong: false }, setting)];
}
