import assert from "node:assert/strict";
import { test } from "node:test";

import { paintEdges } from "../../../clustering/canvas/js/draw/pixels.js";
import { SvgPen } from "../../../clustering/canvas/js/draw/svg.js";
import { lensOf, toScreen, toWorld, zoomedAt } from "../../../clustering/canvas/js/view/camera.js";
import { labelsOf } from "../../../clustering/canvas/js/view/labels.js";
import { encloses, targetAt } from "../../../clustering/canvas/js/view/picking.js";
import { Room, boxAt } from "../../../clustering/canvas/js/view/room.js";
import { Viewport } from "../../../clustering/canvas/js/view/viewport.js";
import { SIZE, modelOf, rings, seeded } from "./scenes.js";

const measure = (text) => 6.5 * text.length;
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

test("zooming keeps the point under the pointer in place", () => {
  const [camera, pixel] = [
    { x: 3, y: -2, scale: 7 },
    { x: 123, y: 456 },
  ];
  const { x, y } = toWorld(lensOf(camera, SIZE), pixel);
  const after = toScreen(lensOf(zoomedAt(camera, SIZE, pixel, 90), SIZE), x, y);
  assert.ok(Math.hypot(after.x - pixel.x, after.y - pixel.y) < 1e-9);
});

test("at no camera do labels touch each other, a control or the picture's edge", () => {
  const [model, random] = [modelOf(rings(30, 40)), seeded(2)];
  const viewport = new Viewport(model);
  const control = boxAt(0, 0, 300, 40);
  let written = 0;
  for (let turn = 0; turn < 40; turn++) {
    model.set({ camera: { x: 50 * random(), y: 40 * random(), scale: 6 * 30 ** random() } });
    const { plates, tags } = labelsOf(model, viewport, measure, [control]);
    const boxes = [...plates, ...tags];
    written += boxes.length;
    boxes.forEach((box, at) => {
      assert.ok(![control, ...boxes.slice(0, at)].some((other) => overlap(box, other)));
      assert.ok(box.left >= 0 && box.top >= 0 && box.right <= SIZE.width && box.bottom <= SIZE.height);
    });
  }
  assert.ok(written > 400);
});

test("the zoom goes from regions to clusters to nodes", () => {
  const model = modelOf(rings(64, 30));
  const viewport = new Viewport(model);
  const said = (camera) => {
    model.set({ camera });
    const { plates, tags } = labelsOf(model, viewport, measure, []);
    return [[...new Set(plates.map(({ cluster }) => cluster.level.place))], tags.length];
  };
  const [far, near, close] = [null, { x: 31, y: 31, scale: 22 }, { x: 31.5, y: 31.5, scale: 150 }].map(said);
  assert.deepEqual([far[0], near[0]], [[0], [1]]);
  assert.ok(far[1] <= 2 && close[1] >= 20);
});

test("the pointer finds the node that it is on, unless that is hidden", () => {
  const model = modelOf();
  const viewport = new Viewport(model);
  const found = (node) => targetAt(model, viewport, { plates: [] }, viewport.spot(node), 5).node;
  assert.ok([...model.order].every((node) => found(node) === node));
  model.set({ hidden: [100] });
  assert.equal(found(3), undefined);
});

test("a lasso leaves out what lies in its hollow", () => {
  const cup = [
    [0, 0],
    [9, 0],
    [9, 9],
    [6, 9],
    [6, 3],
    [3, 3],
    [3, 9],
    [0, 9],
  ].map(([x, y]) => ({ x, y }));
  assert.deepEqual(
    [
      [1, 8],
      [4, 8],
      [4, 1],
      [10, 1],
    ].map(([x, y]) => encloses(cup, x, y)),
    [true, false, true, false],
  );
});

test("crowding is the share of a box that lies on dots", () => {
  const room = new Room(SIZE, [{ x: 120, y: 120, radius: 20 }]);
  assert.deepEqual(
    [boxAt(100, 100, 40, 40), boxAt(120, 100, 40, 40), boxAt(300, 0, 40, 40)].map((box) => room.crowding(box)),
    [1, 0.5, 0],
  );
});

test("an edge is counted into the pixels along it and no others, also when it leaves the view", () => {
  const random = seeded(3);
  const lens = { width: 60, height: 40, scale: 1, left: 0, top: 40 };
  for (let turn = 0; turn < 50; turn++) {
    const points = Float32Array.of(5 + 50 * random(), 5 + 30 * random(), 300 * random() - 120, 200 * random() - 80);
    const pixels = new Uint8ClampedArray(4 * 60 * 40);
    paintEdges(
      { lens, points, paint: [255, 255], presence: [2, 2], sources: [0], targets: [1], kinds: null },
      1,
      pixels,
    );
    const [from, to] = [0, 2].map((at) => toScreen(lens, points[at], points[at + 1]));
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const inked = [...Array(60 * 40).keys()].filter((at) => pixels[4 * at + 3]);
    assert.ok(inked.length >= 3);
    for (const at of inked) {
      const [x, y] = [(at % 60) + 0.5 - from.x, Math.floor(at / 60) + 0.5 - from.y];
      assert.ok(Math.abs(x * dy - y * dx) / Math.hypot(dx, dy) <= 1.01);
    }
  }
});

test("names stay text in SVG", () => {
  const pen = Object.assign(new SvgPen(), { font: '400 12px "A B"' });
  pen.fillText("</text><script>&\u0000", 0, 0);
  assert.doesNotMatch(pen.document(1, 1, "<script>"), /<script|&(?!#)|\0/);
});
