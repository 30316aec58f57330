// The labels of clusters: how much each says, and on which side of its cluster it goes.

/** @import { Box, Point } from "../data/types.js" */
/** @import { Cluster } from "../model/levels.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Setting } from "./labels.js" */
import { clamp } from "../data/memo.js";
import { counted, shortened, sizeAndCoherence } from "../data/words.js";
import { clusterAt, isScattered } from "../model/levels.js";
import { FOLDED } from "../model/presence.js";
import { toScreen } from "./camera.js";
import { boxAt } from "./room.js";

export const FONTS = { title: "600 13px", detail: "400 11px", node: "400 12px", strong: "600 12px" };
export const PLATE = { line: 16, detail: 14, padding: 3, side: 7, swatch: 13 };

const WIDEST_TITLE = 180; // pixels
const MOST_LINES = 3;
const MOST_TRIED = 48;
const MOST_IN_FULL = 14; // with more clusters in view, labels are brief
const PLATES_SHARE = 0.13; // of the picture, at most, is under these labels
const OUTLINE = 40; // members that stand for a cluster's shape
const SMALL_DOT = 2.6; // pixels of radius; smaller dots are texture, which a label may cover

/** Where a label may go: in each direction at each distance, in pixels, from the cluster's last member that way. */
const SIDES = [9, 34, 66].flatMap((gap) =>
  Array.from({ length: 12 }, (_, hour) => ({
    x: Math.sin((hour * Math.PI) / 6),
    y: -Math.cos((hour * Math.PI) / 6),
    gap,
  })),
);
const MIDDLE = -1;

/** What speaks against a place or a form. A label that would cost more than `most` is left out. */
const COSTS = { crowding: 9, pixel: 0.005, inward: 0.22, middle: 0.5, briefer: 0.3, moving: 0.2, most: 2.1 };

/**
 * @typedef {Point & {cluster: Cluster, reach: number, outward: Point}} Disc
 *   A cluster on the screen. `outward` points away from the graph's middle, to where few edges run.
 * @typedef {{lines: string[], detail: string}} Form
 * @typedef {Box & Form & {cluster: Cluster, anchor: Point | null, side: number, grade: string, faint: boolean}} Plate
 *   A line leads from it to `anchor`.
 */

/** A name's parts. Where they hold commas themselves, semicolons set them apart. @param {string} text */
function phrasesOf(text) {
  return text.replace(/\s+/g, " ").split(text.includes("; ") ? /(?<=;) / : /(?<=,) /);
}

/** Lines no wider than `width`, broken between phrases where that fits and else between words. @param {string} text @param {number} width @param {(text: string) => number} measure */
export function wrapped(text, width, measure) {
  /** @type {string[]} */
  const lines = [];
  for (const piece of phrasesOf(text).flatMap((phrase) => (measure(phrase) > width ? phrase.split(" ") : [phrase]))) {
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

/** What a label could say, from all of it down to a few words. @param {Setting} setting @param {Cluster} cluster @returns {Form[]} */
function formsOf({ model, measure }, cluster) {
  const { level, index } = cluster;
  const name = model.name(cluster);
  const lines = wrapped(name, WIDEST_TITLE, (text) => measure(text, FONTS.title));
  const [first, ...rest] = phrasesOf(name);
  const isShort = name.length <= 16 || (lines.length === 1 && Boolean(model.annotation(cluster)?.name));
  const line = [rest.length && !isShort ? `${shortened(first.slice(0, -1), 24)} …` : shortened(name, 28)];
  const grade = model.grade(cluster)?.[0] ?? "tiny";
  // The zoom may name another level than the one that the list and the headline count.
  const rank = ["region of ", "", "part with "][1 + Math.sign(level.place - (model.level ?? level).place)];
  const detail = rank + sizeAndCoherence(level.sizes[index], level.edges[index]);
  return [
    { lines, detail: grade === "tiny" ? detail : `${detail} · ${grade}` },
    { lines: line, detail },
    { lines: line, detail: rank + counted(level.sizes[index], "node") },
    { lines: line, detail: "" },
  ];
}

/** For each of `SIDES`, the point of the cluster that lies farthest that way. @param {Setting} setting @param {Disc} disc @returns {Point[]} */
function anchorsOf({ model, viewport }, { x, y, reach, cluster }) {
  const members = model.members(cluster);
  const stride = Math.ceil(members.length / OUTLINE);
  const isDisc = model.state.collapsed.includes(cluster.id);
  const sample = Array.from({ length: isDisc ? 0 : members.length / stride }, (_, at) => members[at * stride]);
  const { present } = model;
  const spots = sample.filter((node) => present[node]).map(viewport.spot);
  const core = spots.filter((spot) => Math.hypot(spot.x - x, spot.y - y) <= 1.25 * reach);
  return SIDES.map((side) => {
    let last = { x, y, radius: reach };
    let farthest = -Infinity;
    for (const spot of core) {
      const across = spot.x - x;
      const down = spot.y - y;
      const extent = side.x * across + side.y * down - 0.5 * Math.abs(side.y * across - side.x * down);
      if (extent <= farthest) continue;
      last = spot;
      farthest = extent;
    }
    return { x: last.x + side.x * last.radius, y: last.y + side.y * last.radius };
  });
}

/** Every place for a label of this form, with its cost. @param {Setting} setting @param {Disc} disc @param {Form} form @param {Point[]} anchors */
function placesFor({ measure, room, viewport }, { x, y, reach, outward }, form, anchors) {
  const titleWidth = Math.max(...form.lines.map((line) => measure(line, FONTS.title))) + PLATE.swatch;
  const width = Math.max(titleWidth, measure(form.detail, FONTS.detail)) + 2 * PLATE.side;
  const height = form.lines.length * PLATE.line + (form.detail ? PLATE.detail : 0) + 2 * PLATE.padding;
  const isTexture = viewport.unit < SMALL_DOT;
  const places = SIDES.map((side, at) => {
    const anchor = anchors[at];
    const lean = (/** @type {number} */ way) => (clamp(1.2 * way, -1, 1) - 1) / 2;
    const box = boxAt(
      anchor.x + side.x * side.gap + lean(side.x) * width,
      anchor.y + side.y * side.gap + lean(side.y) * height,
      width,
      height,
    );
    const hiding = COSTS.crowding * room.crowding(box) * (isTexture ? 0.2 : (width * height) / 5000);
    return {
      box,
      form,
      side: at,
      anchor: /** @type {Point | null} */ (anchor),
      cost: hiding + COSTS.pixel * side.gap + COSTS.inward * (1 - side.x * outward.x - side.y * outward.y),
    };
  });
  // On its own cluster a label hides a share of that one.
  const box = boxAt(x - width / 2, y - height / 2, width, height);
  const share = (width * height) / (Math.PI * reach * reach);
  const hiding = isTexture ? Math.min(2 * share, 0.3 + width / reach / 12) : COSTS.crowding * share;
  return [...places, { box, form, side: MIDDLE, anchor: null, cost: COSTS.middle + hiding }];
}

/** The clusters that could get a label, most important first. @param {Setting} setting @returns {Disc[]} */
function discsOf({ model, viewport }) {
  const { lens, spokenLevel: level, unit } = viewport;
  const { selection, collapsed, clusterLabels } = model.state;
  const inView =
    clusterLabels && level && !model.lookup
      ? viewport
          .clustersInView(level)
          .slice(0, MOST_TRIED)
          .map((index) => clusterAt(level, index))
      : [];
  const placed = inView.filter(
    (each) => model.present[model.members(each)[0]] !== FOLDED && !isScattered(model.shapes(each.level), each.index),
  );
  const clusters = new Map(
    [...model.clusters([...selection.clusters, ...collapsed]), ...placed].map((each) => [each.id, each]),
  );
  return [...clusters.values()].flatMap((cluster) => {
    const { x, y, radius, present, middle, reach: whole } = model.shapes(cluster.level);
    const { index, id } = cluster;
    const reach = collapsed.includes(id) ? discRadius(model, cluster) : radius[index] * lens.scale + unit;
    const isWorthIt = present[index] && (reach >= 7 || selection.clusters.includes(id));
    // A little upwards, since a label reads best above.
    const [across, down] = [x[index] - middle.x, middle.y - y[index] - 0.4 * whole];
    const length = Math.hypot(across, down) || 1;
    const outward = { x: across / length, y: down / length };
    return isWorthIt ? [{ ...toScreen(lens, x[index], y[index]), reach, outward, cluster }] : [];
  });
}

/** The point of a label at which its line begins. @param {Box} box @param {Point} anchor */
export function leaderStart({ left, top, right, bottom }, { x, y }) {
  return { x: clamp(x, left + 4, right - 4), y: clamp(y, top + 2, bottom - 2) };
}

/** @param {Box} box @param {Point} anchor */
function leaderBox(box, anchor) {
  const { x, y } = leaderStart(box, anchor);
  return boxAt(Math.min(x, anchor.x), Math.min(y, anchor.y), Math.abs(x - anchor.x), Math.abs(y - anchor.y));
}

/** @param {Setting} setting */
export function platesOf(setting) {
  const { model, room, before } = setting;
  const { selection, size, view } = model.state;
  const discs = discsOf(setting);
  const briefness = !view.panel && size.width < 900 ? 3 : discs.length > MOST_IN_FULL ? 2 : 0;
  /** @type {Plate[]} */
  const plates = [];
  let allowance = PLATES_SHARE * size.width * size.height;
  for (const disc of discs) {
    if (allowance < 0) break;
    const { cluster } = disc;
    const isAsked = selection.clusters.includes(cluster.id);
    const anchors = anchorsOf(setting, disc);
    const last = before.find((plate) => plate.cluster.id === cluster.id);
    const places = formsOf(setting, cluster)
      .slice(isAsked ? 0 : briefness)
      .flatMap((form, briefer) =>
        placesFor(setting, disc, form, anchors).map((place) => {
          const moving = last && (last.side !== place.side || last.detail !== form.detail) ? COSTS.moving : 0;
          return {
            ...place,
            rank: place.cost + COSTS.briefer * briefer + moving,
            cost: place.cost + COSTS.briefer * briefer,
          };
        }),
      );
    const best = places
      .filter(({ cost }) => isAsked || cost <= COSTS.most)
      .sort((a, b) => a.rank - b.rank)
      .find(({ box, anchor }) => room.fits(box, 3) && (!anchor || room.fits(leaderBox(box, anchor), 0)));
    if (!best) continue;
    const { box, form, side, anchor } = best;
    const faint = Boolean(model.focus) && !isAsked && !model.focus?.[model.members(cluster)[0]];
    plates.push({ ...box, ...form, cluster, side, anchor, faint, grade: model.grade(cluster)?.[0] ?? "" });
    room.take(box);
    if (anchor) room.take(leaderBox(box, anchor));
    allowance -= (box.right - box.left) * (box.bottom - box.top);
  }
  return plates;
}
