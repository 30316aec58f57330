// Scenes for the tests, in the shapes that Python sends.

import { Model } from "../../../clustering/canvas/js/model/model.js";
import { firstState } from "../../../clustering/canvas/js/model/state.js";

export const SIZE = { width: 800, height: 600 };

/** Numbers from 0 to 1 that are the same on every run. */
export function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function partition(labels, firstId) {
  const count = Math.max(...labels) + 1;
  const sizes = Uint32Array.from({ length: count }, (_, label) => labels.filter((each) => each === label).length);
  const ids = sizes.map((_, label) => firstId + label);
  return { labels, ids, sizes, edges: sizes, kept: new Float32Array(count), isPiece: new Uint8Array(count) };
}

/** Rings of `size` nodes on a grid. The coarse level pairs them up, with ids from 0, and the fine one has ids from 100. */
export function rings(count = 6, size = 10) {
  const random = seeded(count);
  const nodes = Int32Array.from({ length: count * size }, (_, node) => node);
  const fine = nodes.map((node) => node / size);
  const across = Math.ceil(Math.sqrt(count));
  const middle = (ring, axis) => 10 * (axis ? Math.floor(ring / across) : ring % across);
  const clusters = [
    partition(
      fine.map((ring) => ring / 2),
      0,
    ),
    partition(fine, 100),
  ];
  const graph = {
    names: Array.from(nodes, (node) => `node ${node}`),
    degrees: nodes.map(() => 2),
    sources: nodes,
    targets: nodes.map((node) => fine[node] * size + ((node + 1) % size)),
    inTray: new Uint8Array(nodes.length),
    columns: [{ name: "side", codes: nodes.map((node) => 1 + (node % 2)), values: ["even", "odd"] }],
    totals: { nodes: nodes.length },
    ...{ keys: null, numbers: null, modes: null },
  };
  const points = Float32Array.from(
    { length: 2 * nodes.length },
    (_, at) => middle(fine[at >> 1], at & 1) + 3 * random(),
  );
  const colours = clusters.map(({ ids }) => ids.map((id) => 1000 * (id + 1)));
  const style = {
    colours,
    level: 1,
    names: Array.from(clusters[1].ids, (id) => `Ring ${id}, and more`),
    annotations: {},
  };
  const view = {
    graphKey: "g",
    clustersKey: "c",
    runKey: "r",
    level: 1,
    selected: null,
    colourBy: "",
    labels: true,
    panel: true,
    hues: [1, 2, 3],
  };
  return { view, parts: { graph, clusters, style, layout: { points, spacing: 0.7 } } };
}

export function modelOf(scene = rings()) {
  return new Model(firstState(scene, {}, SIZE), () => {});
}
