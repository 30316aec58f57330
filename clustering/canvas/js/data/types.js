// The shapes of what Python sends (see parts.py, geometry.py and contents.py), and of the canvas's state.

/**
 * @typedef {Uint8Array | Uint16Array | Uint32Array | Int32Array} Counts
 * @typedef {{x: number, y: number}} Point
 * @typedef {{width: number, height: number}} Size
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 * @typedef {{x: number, y: number, scale: number}} Camera The point in the middle, and pixels to a unit.
 */

/**
 * @typedef {object} Edges
 * @property {Counts} sources
 * @property {Counts} targets
 * @property {Float32Array | null} [weights]
 * @property {Uint8Array | null} [kinds] Bits: 1 points at the target, 2 at the source, 4 is negative.
 *
 * @typedef {object} Column A node attribute: `numbers`, or `codes` from 1 into `values`.
 * @property {string} name
 * @property {Float64Array} [numbers]
 * @property {Counts} [codes]
 * @property {string[]} [values]
 *
 * @typedef {object} Nodes
 * @property {string[]} names What to show.
 * @property {string[] | null} keys The unique names, where they differ from those shown.
 * @property {Int32Array | null} numbers In an excerpt, each node's number in the whole graph.
 * @property {Counts} degrees
 * @property {Uint8Array | null} modes
 * @property {string[]} modeNames
 * @property {Uint8Array} inTray
 * @property {Column[]} columns
 * @property {{nodes: number, edges: number, isolated: number, pieces: number, inTray: number}} totals
 *
 * @typedef {Nodes & Edges} Graph
 */

/**
 * @typedef {object} Partition One level. Its arrays, but for `labels`, have an entry a cluster.
 * @property {Counts} labels
 * @property {ArrayLike<number>} ids
 * @property {Counts} sizes
 * @property {Counts} edges Those inside.
 * @property {Float32Array} kept The share of its members' link weight that stays inside.
 * @property {Uint8Array} isPiece
 *
 * @typedef {{name: string, colour: string, note: string}} Annotation
 * @typedef {{colours: Uint32Array[], level: number, names: string[], annotations: Record<string, Annotation>}} Style
 * @typedef {{grades: Uint8Array, nodes: Int32Array, clusters: Int32Array, shares: Float32Array}} LevelInsight
 * @typedef {{grades: [string, string][], levels: Record<string, LevelInsight>}} Insight
 * @typedef {{node: number, name: string, links?: number}} Member `node` is a number in the whole graph.
 * @typedef {{id: number, links: number, share: number}} Tie
 *
 * @typedef {object} Card
 * @property {string} sentence
 * @property {string} flow
 * @property {string} opposition
 * @property {string[]} marks
 * @property {Member[]} central
 * @property {Member[]} bridges
 * @property {Tie[]} closest
 * @property {Tie[]} inflow
 * @property {Tie[]} outflow
 * @property {Tie[]} opposed
 *
 * @typedef {object} Lookup
 * @property {Int32Array} members
 * @property {number} seeds How many of the first members are seeds.
 * @property {Int32Array} visited
 * @property {Float32Array} potentials
 * @property {number} conductance
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Parts
 * @property {Graph} graph
 * @property {{points: Float32Array, spacing: number, bounds: Box}} layout `bounds` is of the whole main body.
 * @property {Partition[]} [clusters]
 * @property {Style} [style]
 * @property {string[][]} [names]
 * @property {Insight} [insight]
 * @property {Record<string, Card>} [cards]
 * @property {Float32Array[]} [discs]
 * @property {Float32Array} [lengths]
 * @property {Float32Array} [confidence]
 * @property {Lookup} [lookup]
 * @property {{source: string, data: unknown}} [extension]
 *
 * @typedef {object} View
 * @property {string} graphKey
 * @property {string} clustersKey
 * @property {string} runKey Differs between runs, even if they found the same clusters.
 * @property {number} level
 * @property {string} layout
 * @property {string[]} layouts
 * @property {number | null} selected
 * @property {string} colourBy
 * @property {string} undo
 * @property {string} redo
 * @property {string} title
 * @property {boolean} labels
 * @property {number[]} hues
 * @property {number[]} doubtScale
 * @property {string[]} events The kinds that the host handles.
 * @property {boolean} live Whether anyone reads letters.
 * @property {boolean} complete Whether the graph has every node in the region last wished for.
 * @property {boolean} working Whether more is on its way.
 * @property {{sender: string, events: number, letters: number}} [receipt]
 * @property {{number: number, text: string, refused: boolean} | null} [notice]
 * @property {string} name Settings are remembered under it.
 * @property {number | "fill"} height
 * @property {boolean} panel
 * @property {string} [link]
 */

/**
 * @typedef {object} Frame What an extension shows in place of the scene's own.
 * @property {Int32Array} [labels] A place in `clusters` for each node, or -1.
 * @property {{ids: ArrayLike<number>, names: string[], colours: string[]}} [clusters]
 * @property {Uint8Array} [nodes] 0 hidden, 1 faint, 2 shown.
 * @property {Edges} [edges]
 * @property {Float32Array} [points]
 * @property {Float32Array} [lengths]
 * @property {string} [caption]
 *
 * @typedef {{nodes: number[], clusters: number[]}} Selection Nodes by place, and clusters by lasting id.
 * @typedef {{node?: number, cluster?: number, nodes?: Int32Array, at?: Point}} Target
 *   A node, a cluster, some nodes, or nothing. `at` is where the pointer met it, if that was in the picture.
 * @typedef {{dark: boolean, paper: number, ink: number, quiet: number, accent: number, font: string}} Theme
 *
 * @typedef {object} State
 * @property {Parts} parts
 * @property {View} view
 * @property {Frame | null} frame
 * @property {Theme} theme
 * @property {Size} size
 * @property {Camera | null} camera Null fits the graph.
 * @property {Float32Array | null} moved Positions while they differ from the layout's.
 * @property {boolean} gliding
 * @property {number} level
 * @property {boolean} followZoom
 * @property {string} colourBy
 * @property {string} sizeBy
 * @property {string} edgesBy "ends", "length" or "none".
 * @property {boolean} clusterLabels
 * @property {boolean} nodeLabels
 * @property {boolean} betweenMarks
 * @property {boolean} trayOpen
 * @property {boolean} panelOpen
 * @property {boolean} lookupOpen
 * @property {boolean} lassoing Whether a plain drag draws a lasso.
 * @property {number[]} hidden
 * @property {number[]} collapsed
 * @property {number[]} alone
 * @property {number[]} muted The legend's entries that are switched off.
 * @property {[number, number]} range The stretch of the legend's scale that is on, within 0 to 1.
 * @property {Selection} selection
 * @property {Target} hover
 * @property {boolean} listOpen Whether the panel shows the list although something is selected.
 * @property {Point[] | null} lasso
 * @property {string} query
 */

export {};
