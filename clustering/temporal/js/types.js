// What view.py sends. Nodes are known by their place on the canvas, and clusters by their lasting id.

/**
 * @typedef {Uint8Array | Uint16Array | Uint32Array | Int32Array} Wholes
 * @typedef {{window: number, kind: string, clusters: number[], sentence: string}} Happening
 *
 * @typedef {object} Story
 * @property {string} style
 * @property {string} key The same while only names change.
 * @property {boolean} renames Whether the host takes the event "name".
 * @property {string[]} limits Sentences on what was too much to send.
 * @property {string[]} windows Their labels.
 * @property {Float64Array} starts
 * @property {Wholes} records How many each window has.
 * @property {string[]} nodeNames These come from the canvas.
 * @property {Wholes} memberCuts Window w has the `members` and `ids` from memberCuts[w] up to the next.
 * @property {Wholes} members In rising order within a window.
 * @property {Wholes} ids
 * @property {Wholes} linkCuts The same, for `sources`, `targets` and `opposed`.
 * @property {Wholes} sources
 * @property {Wholes} targets
 * @property {Uint8Array | null} opposed
 * @property {string[]} names By id, as are the next two.
 * @property {string[]} colours
 * @property {Record<string, string[]>} stories Only the larger clusters have one.
 * @property {Happening[]} events
 * @property {Wholes} bands The cluster of each band of the chart, or -1 for all others.
 * @property {Wholes} sizes For each window, that of each band.
 * @property {Wholes} flows In fours: a window, a band, the band that its nodes went to, and their number.
 *
 * @typedef {{cluster?: number, node?: number}} Subject What the user is following, if anything.
 * @typedef {{first: number, last: number, cluster: number}} Stay
 */

export {};
