import assert from "node:assert/strict";
import { test } from "node:test";

import { percent, shortened } from "../../../clustering/canvas/js/data/words.js";
import { byCategory, byScale } from "../../../clustering/canvas/js/model/colouring.js";
import { isScattered } from "../../../clustering/canvas/js/model/levels.js";
import { byImportance, placeOf } from "../../../clustering/canvas/js/model/network.js";
import { FAINT, FOLDED, SHOWN } from "../../../clustering/canvas/js/model/presence.js";
import { folded, matches } from "../../../clustering/canvas/js/model/search.js";
import { changesFor } from "../../../clustering/canvas/js/model/state.js";
import { linksOf } from "../../../clustering/canvas/js/model/ties.js";
import { modelOf, rings, seeded } from "./scenes.js";

const count = (values, wanted) => values.filter((value) => value === wanted).length;

test("search ranks whole names, then starts, then words, and ignores accents and word order", () => {
  const names = ["Joanna", "Mary Ann", "Annabel", "ANN", "Zoë Ann"].map(folded);
  assert.deepEqual(matches(names, "ann", 9, names.keys()).best, [3, 2, 1, 4, 0]);
  assert.deepEqual(matches(names, "ann zoe", 9, names.keys()).best, [4]);
  assert.equal(matches(names, ".*", 9, names.keys()).total, 0);
});

test("nodes are ordered by importance as a sort would", () => {
  const random = seeded(1);
  const values = Array.from({ length: 500 }, () => Math.floor(300 * random()));
  assert.deepEqual(
    [...byImportance(values)],
    [...values.keys()].sort((a, b) => values[b] - values[a]),
  );
});

test("an excerpt finds its nodes by their numbers", () => {
  const graph = { numbers: Int32Array.of(2, 5, 9) };
  assert.deepEqual(
    [1, 2, 5, 6, 9, 10].map((number) => placeOf(graph, number)),
    [-1, 0, 1, -1, 2, -1],
  );
});

test("every node is in one entry of a legend, also a rare value and a gap", () => {
  const { entries, codes } = byCategory("kind", [7, 7, 7, 8, 8, 9, NaN], String, [1, 2]);
  assert.deepEqual(
    entries.map(({ label, count }) => [label, count]),
    [
      ["7", 3],
      ["8", 2],
      ["Other values", 1],
      ["No value", 1],
    ],
  );
  assert.deepEqual([...codes], [0, 0, 0, 1, 1, 2, 3]);
});

test("one huge value does not flatten a scale, and the legend says so", () => {
  const { scale } = byScale(
    "income",
    Float64Array.from({ length: 101 }, (_, at) => (at < 100 ? at : 1e9)),
    [0, 255],
  );
  assert.equal(scale.high, "98 or more");
  assert.equal(scale.shares[49], 0.5);
});

test("clusters can be hidden, shown alone and collapsed, on any level", () => {
  const model = modelOf();
  model.set({ alone: [0], hidden: [100] });
  assert.deepEqual(
    [...model.present.keys()].filter((node) => model.present[node]),
    [...model.members(model.index.get(101))],
  );
  model.set({ alone: [], hidden: [], collapsed: [102] });
  assert.equal(count(model.present, FOLDED), 10);
  assert.equal(new Set(model.points.subarray(40, 60)).size, 2);
});

test("the legend filters, and a selected node brings its neighbours forward", () => {
  const model = modelOf();
  model.set({ selection: { nodes: [0], clusters: [] } });
  assert.deepEqual(
    [...model.presence.keys()].filter((node) => model.presence[node] !== FAINT),
    [0, 1, 9],
  );
  model.set({ colourBy: "attribute:side", muted: [0] });
  assert.ok(model.present.every((state, node) => (state === SHOWN) === (node % 2 === 1)));
});

test("an edge's direction and sign are told from either end", () => {
  const scene = rings();
  scene.parts.graph.kinds = new Uint8Array(60).fill(1);
  const links = linksOf(modelOf(scene), 1).map(({ other, goesOut, comesIn }) => [other, goesOut, comesIn]);
  assert.deepEqual(links.sort(), [
    [0, false, true],
    [2, true, false],
  ]);
});

test("a cluster is scattered only if its members lie all over", () => {
  const model = modelOf();
  const scattered = () => model.level.listed.filter((index) => isScattered(model.shapes(model.level), index)).length;
  assert.equal(scattered(), 0);
  model.set({ moved: model.places.map(seeded(5)) });
  assert.ok(scattered() >= 5);
});

test("what was put away outlasts an edit, but not another run", () => {
  const model = modelOf();
  const { view, parts } = model.state;
  model.set({ hidden: [101, 999], camera: { x: 1, y: 2, scale: 3 } });
  const after = (changes) => ({ ...model.state, ...changesFor(model.state, { view: { ...view, ...changes }, parts }) });
  assert.deepEqual(after({ clustersKey: "edited" }).hidden, [101]);
  assert.deepEqual(after({ clustersKey: "other", runKey: "other" }).hidden, []);
  assert.equal(after({ clustersKey: "other", runKey: "other" }).camera, model.state.camera);
  assert.equal(after({ graphKey: "other" }).camera, null);
});

test("an answer that was already on its way does not take back the user's level", () => {
  const model = modelOf();
  const scene = { view: { ...model.state.view, level: 0 }, parts: model.state.parts };
  assert.equal(changesFor(model.state, scene, true).level, undefined);
  assert.equal(changesFor(model.state, scene, false).level, 0);
});

test("words neither round to all or none, nor cut a letter in two", () => {
  assert.deepEqual([0, 0.001, 0.999, 1].map(percent), ["0%", "<1%", "99%", "100%"]);
  assert.equal(shortened("😀😀😀😀", 3), "😀😀…");
});
