import assert from "node:assert/strict";
import { test } from "node:test";

import { FAINT, SHOWN } from "../../../clustering/canvas/js/model/presence.js";
import { blocksOf, outlinesOf } from "../../../clustering/temporal/js/shapes.js";
import { clustersOf, frameOf, lifeOf, nearest, staysOf } from "../../../clustering/temporal/js/windows.js";

// Nodes 2 and 3 join the cluster of 0 after an empty window, in which 1 has left.
const story = {
  windows: ["Fri", "Sat", "Mon"],
  nodeNames: ["a", "b", "c", "d"],
  memberCuts: Int32Array.of(0, 4, 4, 7),
  members: Uint8Array.of(0, 1, 2, 3, 0, 2, 3),
  ids: Uint8Array.of(0, 0, 1, 1, 0, 0, 0),
  linkCuts: Int32Array.of(0, 2, 2, 4),
  sources: Uint8Array.of(0, 2, 0, 2),
  targets: Uint8Array.of(1, 3, 2, 3),
  opposed: null,
  names: ["One", "Two"],
  colours: ["#000001", "#000002"],
  bands: Int32Array.of(0, 1),
  sizes: Uint8Array.of(2, 2, 0, 0, 3, 0),
  flows: Int32Array.of(2, 1, 0, 2),
};

test("a frame has its window's clusters and links, and the absent nodes faintly", () => {
  const { labels, nodes, clusters, edges } = frameOf(story, 2);
  assert.deepEqual([...labels], [0, -1, 0, 0]);
  assert.deepEqual([...nodes], [SHOWN, FAINT, SHOWN, SHOWN]);
  assert.deepEqual(clusters, { ids: [0], names: ["One"], colours: ["#000001"] });
  assert.deepEqual([...edges.sources, ...edges.targets], [0, 2, 2, 3]);
});

test("a node's stay lasts through the windows in which it is away", () => {
  assert.deepEqual(staysOf(clustersOf(story, 0)), [{ first: 0, last: 2, cluster: 0 }]);
  assert.deepEqual(clustersOf(story, 3), [1, -1, 0]);
  assert.equal(nearest(lifeOf(story, 1), 2), 0);
});

test("blocks are to scale, fill the height in the fullest window, and a merge is one ribbon", () => {
  const blocks = blocksOf(story, 105);
  assert.deepEqual(
    blocks.flat().map((block) => block.height),
    [50, 50, 0, 0, 75, 0],
  );
  const { paused, ribbons } = outlinesOf(story, blocks, 10);
  assert.deepEqual(paused.map(Boolean), [true, false]);
  assert.deepEqual(
    ribbons.map(({ from, to, path }) => [from, to, path]),
    [[1, 0, "M7.0 55.0C15.0 55.0 15.0 40.0 23.0 40.0V90.0C15.0 90.0 15.0 105.0 7.0 105.0Z"]],
  );
});
