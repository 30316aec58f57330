// What is known of the node or cluster under the pointer.

/** @import { Atlas } from "../atlas.js" */
/** @import { Box, Point } from "../data/types.js" */
/** @import { Cluster } from "../model/levels.js" */
import { clamp, watcher } from "../data/memo.js";
import { capitalised, coherenceSentence, counted, percent, shortened } from "../data/words.js";
import { attributesOf } from "../model/network.js";
import { element, facts, refill, swatch } from "./dom.js";

const MOST_ROWS = 7; // the side panel has the rest
const GAP = 14;

export class Tooltip {
  element = element("div", { class: "atlas-tooltip", role: "tooltip", hidden: true });
  #atlas;
  #changed = watcher();
  /** @type {Box | null} */
  #box = null;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
  }

  /** The room that it takes. */
  update() {
    const { model, viewport } = this.#atlas;
    const { node, cluster: id = -1, at } = model.state.hover;
    if (!this.#changed(model.state.hover, viewport.lens, model.level)) return this.#box;
    const cluster = model.index.get(id);
    this.element.hidden = !at;
    this.#box = null;
    if (at && cluster) {
      refill(this.element, ...this.#ofCluster(cluster));
      const plate = this.#atlas.stage.labels.plates.find((each) => each.cluster.id === id);
      this.#place(plate ? { x: plate.left - GAP, y: plate.bottom - GAP / 2 } : at, { x: 1, y: 1 });
    } else if (at && node !== undefined) {
      refill(this.element, ...this.#ofNode(node));
      // It goes to the side that has the fewer neighbours.
      const spot = viewport.spot(node);
      const others = model
        .neighbours(node)
        .slice(0, 200)
        .map((other) => viewport.spot(other));
      const away = (/** @type {"x" | "y"} */ axis) =>
        2 * others.filter((other) => other[axis] > spot[axis]).length > others.length ? -1 : 1;
      this.#place(spot, { x: away("x"), y: away("y") });
    }
    return this.#box;
  }

  /** @param {Point} point @param {Point} side */
  #place({ x, y }, side) {
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const { size } = this.#atlas.model.state;
    /** @param {number} at @param {number} sign @param {number} length @param {number} room */
    const start = (at, sign, length, room) => {
      const [after, before] = [at + GAP, at - GAP - length];
      return clamp((sign > 0 ? after + length < room : before < 0) ? after : before, 2, room - length - 2);
    };
    const [left, top] = [start(x, side.x, width, size.width), start(y, side.y, height, size.height)];
    this.element.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
    this.#box = { left, top, right: left + width, bottom: top + height };
  }

  /** @param {Cluster} cluster @param {string} before */
  #line(cluster, before = "") {
    const name = shortened(this.#atlas.model.name(cluster), 70);
    return element("p", {}, swatch(cluster.level.colours[cluster.index]), " ", before, element("bdi", {}, name));
  }

  /** @param {number} node */
  #ofNode(node) {
    const { model } = this.#atlas;
    const { graph, state } = model;
    const cluster = model.clusterOf(node);
    const further = model.between()?.get(node)?.slice(0, 2) ?? [];
    const rows = [["links", String(state.frame?.edges ? model.edgesAt(node).length : graph.degrees[node])]];
    if (state.parts.confidence) rows.push(["confidence", percent(state.parts.confidence[node])]);
    const coloured = (/** @type {string[]} */ [name]) => Number(name === model.colouring.title);
    rows.push(...attributesOf(graph, node).sort((a, b) => coloured(b) - coloured(a)));
    return [
      element("b", {}, shortened(graph.names[node], 120)),
      cluster && cluster.level.sizes[cluster.index] > 1 && this.#line(cluster),
      ...further.map((other) => this.#line(other.cluster, `${percent(other.share)} in `)),
      facts(rows.slice(0, MOST_ROWS).map(([name, value]) => [shortened(name, 24), shortened(value, 70)])),
    ];
  }

  /** @param {Cluster} cluster */
  #ofCluster(cluster) {
    const { model } = this.#atlas;
    const { level, index } = cluster;
    const [grade, meaning] = model.grade(cluster) ?? [];
    const note = model.annotation(cluster)?.note;
    return [
      element("b", {}, model.name(cluster)),
      element(
        "p",
        {},
        `${counted(level.sizes[index], "node")}. ${coherenceSentence(level.sizes[index], level.edges[index], level.kept[index])}`,
      ),
      grade && element("p", {}, element("b", {}, `${capitalised(grade)}. `), meaning),
      note && element("p", { class: "atlas-quiet" }, shortened(note, 200)),
    ];
  }
}
