// The panel beside the picture: what happened, one cluster's story, or one node's path.

/** @import { Story, Subject } from "./types.js" */
import { counted } from "../../canvas/js/data/words.js";
import { button, element, iconButton } from "../../canvas/js/ui/dom.js";
import { clustersOf, lifeOf, staysOf } from "./windows.js";

/**
 * @typedef {object} Actions
 * @property {(subject: Subject, window?: number) => void} follow
 * @property {(window: number) => void} go
 * @property {(cluster: number, name: string) => void} [rename] Only where the host keeps names.
 */

/** @param {Story} story @param {Subject} subject @param {Actions} actions */
export function told(story, { cluster, node }, actions) {
  if (node !== undefined) return pathOf(story, node, actions);
  return cluster === undefined ? overview(story, actions) : storyOf(story, cluster, actions);
}

/** @param {Story} story @param {number} cluster */
function swatch(story, cluster) {
  return element("span", { class: "time-swatch", style: `background: ${story.colours[cluster]}` });
}

/** A line to press, which is marked while the slider is from `first` to `last`.
 * @param {[number, number]} span @param {string} when @param {string} text @param {HTMLElement} mark @param {() => void} press */
function row([first, last], when, text, mark, press) {
  const words = element("span", {}, when && element("small", {}, when), text);
  return button(`${when} ${text}`, press, { class: "time-row", "data-first": first, "data-last": last }, mark, words);
}

/** @param {Actions} actions @param {(HTMLElement | false)[]} title */
function heading(actions, ...title) {
  return element(
    "header",
    {},
    iconButton("back", "Back to what happened", () => actions.follow({})),
    ...title,
  );
}

/** @param {Story} story @param {Actions} actions */
function overview(story, actions) {
  const events = story.events.map(({ window, kind, clusters, sentence }) =>
    row([window, window], story.windows[window], sentence, swatch(story, clusters[0]), () =>
      actions.follow({ cluster: clusters[0] }, kind === "ended" ? window - 1 : window),
    ),
  );
  const clusters = [...story.bands]
    .filter((cluster) => cluster >= 0)
    .map((cluster) =>
      row([-1, -1], "", story.names[cluster], swatch(story, cluster), () => actions.follow({ cluster })),
    );
  return [
    element("h3", {}, "What happened"),
    ...(events.length ? events : [element("p", {}, "No cluster formed, ended, merged or split.")]),
    element("p", { class: "time-hint" }, "Click a band for its story, or find a node for its path."),
    element("h3", {}, clusters.length < story.names.length ? `The ${clusters.length} largest clusters` : "Clusters"),
    ...clusters,
    ...story.limits.map((limit) => element("p", { class: "time-hint" }, limit)),
  ];
}

/** @param {Story} story @param {number} cluster @param {Actions} actions */
function storyOf(story, cluster, actions) {
  const { rename } = actions;
  const name = story.names[cluster];
  const changed = (/** @type {Event} */ event) =>
    rename?.(cluster, /** @type {HTMLInputElement} */ (event.target).value);
  const title = rename
    ? element("input", {
        value: name,
        "aria-label": "The cluster's name",
        title: "Type to rename it",
        "data-key": "name",
        onchange: changed,
      })
    : element("h3", {}, name);
  const life = lifeOf(story, cluster).map((window) => story.windows[window]);
  const sentences = story.stories[cluster] ?? [
    `It is seen in ${counted(life.length, "window")}, from ${life[0]} to ${life.at(-1)}.`,
  ];
  const own = story.events.filter((event) => event.clusters.includes(cluster));
  const kin = [...new Set(own.flatMap((event) => event.clusters))].filter((other) => other !== cluster);
  return [
    heading(actions, swatch(story, cluster), title),
    ...sentences.map((sentence) => element("p", {}, sentence)),
    kin.length > 0 && element("h3", {}, "Merged or split with"),
    ...kin.map((other) =>
      row([-1, -1], "", story.names[other], swatch(story, other), () => actions.follow({ cluster: other })),
    ),
  ];
}

/** @param {Story} story @param {number} node @param {Actions} actions */
function pathOf(story, node, actions) {
  const clusters = clustersOf(story, node);
  const stays = staysOf(clusters);
  const active = `Active in ${clusters.filter((cluster) => cluster >= 0).length} of ${counted(clusters.length, "window")}`;
  return [
    heading(actions, element("h3", {}, story.nodeNames[node])),
    element(
      "p",
      {},
      stays.length > 1
        ? `${active}, with ${counted(stays.length - 1, "change")} of cluster.`
        : `${active}, always in one cluster.`,
    ),
    ...stays.map(({ first, last, cluster }) => {
      const when = story.windows[first] + (last > first ? ` to ${story.windows[last]}` : "");
      return row([first, last], when, story.names[cluster], swatch(story, cluster), () => actions.go(first));
    }),
  ];
}
