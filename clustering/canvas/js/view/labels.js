// Which labels to write, and where. They come by importance, and one that would touch another is left out.

/** @import { Box, Size } from "../data/types.js" */
/** @import { Cluster } from "../model/levels.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Viewport } from "./viewport.js" */
import { clamp } from "../data/memo.js";
import { shortened, sizeAndCoherence } from "../data/words.js";
import { clusterAt } from "../model/levels.js";
import { placesOf } from "../model/network.js";
import { FOLDED, SHOWN } from "../model/presence.js";
import { toScreen } from "./camera.js";

export const FONTS = { title: "600 13px", detail: "400 11px", node: "400 12px", strong: "600 12px" };
export const PLATE = { line: 16, detail: 14, padding: 4, side: 8, swatch: 13 };

const WIDEST_TITLE = 180; // pixels
const MOST_LINES = 3;
const PLATES_SHARE = 0.13; // of the picture, at most, is under clusters' labels
const MOST_TRIED = 500;

/**
 * @typedef {(text: string, font: string) => number} Measure
 * @typedef {Box & {cluster: Cluster, lines: string[], detail: string, grade: string, faint: boolean}} Plate
 * @typedef {Box & {node: number, text: string, strong: boolean}} Tag
 * @typedef {{plates: Plate[], tags: Tag[]}} Labels
 */

/** The room that labels have taken. */
export class Room {
  /** @type {Box[]} */
  #taken = [];
  #size;

  /** @param {Size} size */
  constructor(size) {
    this.#size = size;
  }

  /** Take the first of these boxes that is in the picture and `gap` clear of the others. @param {Box[]} boxes @param {number} gap */
  take(boxes, gap) {
    const found = boxes.find(
      ({ left, right, top, bottom }) =>
        Math.min(left, top, this.#size.width - right, this.#size.height - bottom) >= 0 &&
        !this.#taken.some(
          (other) =>
            left - gap < other.right &&
            other.left < right + gap &&
            top - gap < other.bottom &&
            other.top < bottom + gap,
        ),
    );
    if (found) this.#taken.push(found);
    return found;
  }

  /** @param {Box} box */
  block(box) {
    this.#taken.push(box);
  }
}

/** @param {number} left @param {number} top @param {number} width @param {number} height @returns {Box} */
function boxAt(left, top, width, height) {
  return { left, top, right: left + width, bottom: top + height };
}

/** Lines no wider than `width`, broken after commas where that fits and else between words. @param {string} text @param {number} width @param {(text: string) => number} measure */
export function wrapped(text, width, measure) {
  const phrases = text.replace(/\s+/g, " ").split(/(?<=,) /);
  /** @type {string[]} */
  const lines = [];
  for (const piece of phrases.flatMap((phrase) => (measure(phrase) > width ? phrase.split(" ") : [phrase]))) {
    const joined = `${lines.at(-1)} ${piece}`;
    if (lines.length && measure(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(shortened(piece, 36));
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1]}…`] : lines;
}

/** The radius in pixels of the disc that stands for a collapsed cluster. @param {Model} model @param {Cluster} cluster */
export function discRadius(model, { level, index }) {
  return 9 + 36 * Math.sqrt(level.sizes[index] / model.graph.totals.nodes);
}

/** @param {Model} model @param {Viewport} viewport @param {Measure} measure @param {Room} room */
function platesOf(model, viewport, measure, room) {
  const { lens, spokenLevel } = viewport;
  const { selection, collapsed, clusterLabels, size } = model.state;
  const spoken =
    clusterLabels && spokenLevel && !model.lookup
      ? viewport
          .clustersInView(spokenLevel)
          .slice(0, 80)
          .map((index) => clusterAt(spokenLevel, index))
      : [];
  const unfolded = spoken.filter((cluster) => model.present[model.members(cluster)[0]] !== FOLDED);
  const clusters = new Map(
    [...model.clusters([...selection.clusters, ...collapsed]), ...unfolded].map((each) => [each.id, each]),
  );

  /** @type {Plate[]} */
  const plates = [];
  let allowance = PLATES_SHARE * size.width * size.height;
  for (const cluster of clusters.values()) {
    const { level, index, id } = cluster;
    const shapes = model.shapes(level);
    if (allowance < 0) break;
    if (!shapes.present[index]) continue;
    const { x, y } = toScreen(lens, shapes.x[index], shapes.y[index]);
    const reach = collapsed.includes(id)
      ? discRadius(model, cluster)
      : shapes.radius[index] * lens.scale + viewport.unit;
    const isAsked = selection.clusters.includes(id);
    if (reach < 7 && !isAsked) continue;

    const lines = wrapped(model.name(cluster), WIDEST_TITLE, (text) => measure(text, FONTS.title));
    const faint = Boolean(model.focus) && !isAsked && !model.focus?.[model.members(cluster)[0]];
    const grade = model.grade(cluster)?.[0] ?? "";
    const detail = sizeAndCoherence(level.sizes[index], level.edges[index]);
    const titleWidth = Math.max(...lines.map((line) => measure(line, FONTS.title))) + PLATE.swatch;
    // Where the whole label has no room, the name alone may have.
    for (const said of [grade && grade !== "tiny" ? `${detail} · ${grade}` : detail, ""]) {
      const width = Math.max(titleWidth, measure(said, FONTS.detail)) + 2 * PLATE.side;
      const height = lines.length * PLATE.line + (said ? PLATE.detail : 0) + 2 * PLATE.padding;
      const left = x < 0 || x > size.width ? x : clamp(x - width / 2, 2, size.width - width - 2);
      const rim = Math.min(reach, 0.85 * reach + 8);
      const [above, middle, below] = [y - rim - height, y - height / 2, y + rim];
      const isLarge = reach > 1.6 * width;
      const tops = isLarge ? [middle, above, below] : y < size.height * 0.55 ? [above, below] : [below, above];
      const boxes = [...tops, ...(reach > 0.45 * width ? [middle] : [])].map((top) => boxAt(left, top, width, height));
      const box = room.take(
        boxes.filter((each) => !coversAnother(each, cluster)),
        3,
      );
      if (!box) continue;
      plates.push({ ...box, cluster, lines, detail: said, grade, faint });
      allowance -= width * height;
      break;
    }
  }
  return plates;

  /** A label that lay on the middle of another cluster would be taken for that one's. @param {Box} box @param {Cluster} own */
  function coversAnother(box, own) {
    return unfolded.some(({ level, index, id }) => {
      if (id === own.id || level !== own.level || 4 * level.sizes[index] < level.sizes[own.index]) return false;
      const shapes = model.shapes(level);
      const { x, y } = toScreen(lens, shapes.x[index], shapes.y[index]);
      return x > box.left && x < box.right && y > box.top && y < box.bottom;
    });
  }
}

/**
 * @param {Iterable<number>} nodes @param {{most: number, gap: number, strong: boolean}} manner
 * @param {{model: Model, viewport: Viewport, measure: Measure, room: Room}} setting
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
    const box = room.take([boxAt(x + reach, y - 7, width, 14), boxAt(x - reach - width, y - 7, width, 14)], gap);
    if (!box) continue;
    tags.push({ ...box, node, text, strong });
    room.block(boxAt(x - radius, y - radius, 2 * radius, 2 * radius));
  }
  return tags;
}

/**
 * @param {Model} model @param {Viewport} viewport @param {Measure} measure @param {Box[]} covered By controls.
 * @returns {Labels}
 */
export function labelsOf(model, viewport, measure, covered) {
  const { size, selection, nodeLabels } = model.state;
  const setting = { model, viewport, measure, room: new Room(size) };
  covered.forEach((box) => setting.room.block(box));
  const { presence, lookup } = model;
  const seeds = placesOf(model.graph, lookup?.members.subarray(0, lookup.seeds) ?? []);
  const asked = new Set(
    [...seeds, ...(selection.nodes.length <= 3 ? selection.nodes : [])].filter((node) => presence[node] === SHOWN),
  );
  const first = tagsOf(asked, { most: 12, gap: 1, strong: true }, setting);
  const plates = platesOf(model, viewport, measure, setting.room);

  const inView = viewport.census.nodes;
  const shown =
    model.focus || inView.length < 20_000
      ? inView.filter((node) => presence[node] === SHOWN && !asked.has(node))
      : inView;
  // The more room each node has, the more of them are named.
  const roomEach = (size.width * size.height) / Math.max(1, shown.length);
  const most = nodeLabels ? Math.min(160, roomEach / (plates.length > 5 ? 220 : 45)) : 0;
  const rest = tagsOf(shown, { most: Math.floor(most), gap: roomEach > 6000 ? 2 : 7, strong: false }, setting);
  return { plates, tags: [...first, ...rest] };
}

/** The labels of a hovered node's neighbours. @param {Model} model @param {Viewport} viewport @param {Measure} measure @param {number[]} nodes @param {Box | null} tip The tooltip, which names the node itself. */
export function labelsAround(model, viewport, measure, nodes, tip) {
  const setting = { model, viewport, measure, room: new Room(model.state.size) };
  const [hovered, ...others] = nodes;
  if (tip) setting.room.block(tip);
  const first = tagsOf(tip ? [] : [hovered], { most: 1, gap: 0, strong: true }, setting);
  const ranked = others.sort((a, b) => model.sizes[b] - model.sizes[a]);
  return [...first, ...tagsOf(ranked, { most: 40, gap: 2, strong: false }, setting)];
}
