// What the host is asked for, beyond the scene. feed.py reads it.

/** @import { Model } from "../model/model.js" */
/** @import { Viewport } from "./viewport.js" */
import { toWorld } from "./camera.js";

const AROUND = 0.15; // of the view, on each side, so that a small pan finds its nodes already here

/** @param {Model} model @param {Viewport} viewport */
export function wishesOf(model, viewport) {
  const { view, level, size, query, camera, frame } = model.state;
  const card = frame?.labels ? undefined : model.subject?.id;
  const wishes = { graphKey: view.graphKey, clustersKey: view.clustersKey, level, card };
  if (!model.graph.numbers) return wishes;
  const low = toWorld(viewport.lens, { x: -AROUND * size.width, y: (1 + AROUND) * size.height });
  const high = toWorld(viewport.lens, { x: (1 + AROUND) * size.width, y: -AROUND * size.height });
  return { ...wishes, query, region: camera && [low.x, low.y, high.x, high.y] };
}
