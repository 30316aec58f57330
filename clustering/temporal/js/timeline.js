// The canvas's extension for a timeline: a slider and Play, over the charts, with the stories beside the picture.

/** @import { ExtensionControls } from "../../canvas/js/extension.js" */
/** @import { Story, Subject } from "./types.js" */
import { counted } from "../../canvas/js/data/words.js";
import { button, element, refill } from "../../canvas/js/ui/dom.js";
import { Chart } from "./chart.js";
import { told } from "./stories.js";
import { clustersOf, frameOf, lifeOf, nearest } from "./windows.js";

const FILM = 14_000; // milliseconds that Play takes for all windows, within these limits for each
const [QUICKEST, SLOWEST] = [120, 900];

class Player {
  #controls;
  #story;
  #chart;
  #busy;
  #timer = 0;
  window = 0;
  /** @type {Subject} */
  subject = {};
  #when = element("strong");
  #counts = element("span", { class: "time-hint" });
  #panel = element("section", { class: "time-story", "aria-label": "Story", tabindex: -1 });
  #play = button("Play", () => (this.#timer ? this.pause() : this.#start()), { class: "time-play" });
  #slider = element("input", {
    type: "range",
    min: 0,
    "aria-label": "Time",
    oninput: () => this.#scrub(this.#slider.valueAsNumber),
  });
  #observer = new ResizeObserver(() => this.#redraw());

  /** @param {ExtensionControls} controls @param {Story} story */
  constructor(controls, story) {
    this.#controls = controls;
    this.#story = story;
    this.#busy = [...story.windows.keys()].filter((window) => story.memberCuts[window + 1] > story.memberCuts[window]);
    this.#chart = new Chart(story, (window, cluster) =>
      cluster === undefined ? this.#scrub(window) : this.follow({ cluster }, window),
    );
    this.#slider.max = String(story.windows.length - 1);
    const key = element("span", { class: "time-hint time-key" }, "Bands: active members · Bars: records · ◆ Event");
    const root = element(
      "div",
      { class: "time", style: `--windows: ${story.windows.length}` },
      element("style", {}, story.style),
      element("div", { class: "time-top" }, this.#play, this.#when, this.#counts, key),
      this.#slider,
      this.#chart.root,
    );
    controls.footer.append(root);
    controls.aside.append(this.#panel);
    controls.onSelect(({ nodes, clusters }) => this.#heard(nodes, clusters));
    this.#observer.observe(root);
  }

  /** @param {number[]} nodes @param {number[]} clusters */
  #heard(nodes, clusters) {
    if (nodes.length === 1) {
      const there = clustersOf(this.#story, nodes[0]).flatMap((cluster, window) => (cluster < 0 ? [] : window));
      this.go(nearest(there, this.window));
    }
    this.#tell(nodes.length === 1 ? { node: nodes[0] } : clusters.length === 1 ? { cluster: clusters[0] } : {});
  }

  /** @param {number} window */
  go(window) {
    const { windows, records, memberCuts } = this.#story;
    const frame = frameOf(this.#story, window);
    const nodes = memberCuts[window + 1] - memberCuts[window];
    this.window = window;
    this.#slider.value = String(window);
    this.#slider.setAttribute("aria-valuetext", windows[window]);
    this.#when.textContent = windows[window];
    this.#counts.textContent = records[window]
      ? [
          counted(records[window], "record"),
          counted(nodes, "node"),
          counted(frame.clusters?.ids.length ?? 0, "cluster"),
        ].join(" · ")
      : "No records";
    this.#controls.showFrame(frame);
    this.#mark();
  }

  /** Follow a cluster or a node. A cluster is shown in the nearest window that has it. @param {Subject} subject */
  follow(subject, window = this.window) {
    const { cluster, node } = subject;
    this.go(cluster === undefined ? window : nearest(lifeOf(this.#story, cluster), window));
    this.#controls.select({
      clusters: cluster === undefined ? [] : [cluster],
      nodes: node === undefined ? [] : [node],
    });
    this.#tell(subject);
  }

  /** @param {Subject} subject */
  #tell(subject) {
    const controls = this.#controls;
    const rename = (/** @type {number} */ cluster, /** @type {string} */ name) =>
      controls.emit("name", { cluster, name });
    const actions = {
      follow: this.follow.bind(this),
      go: this.#scrub.bind(this),
      rename: this.#story.renames ? rename : undefined,
    };
    this.subject = subject;
    refill(this.#panel, ...told(this.#story, subject, actions));
    controls.aside.scrollTop = 0;
    this.#chart.follow(subject);
    this.#mark();
  }

  #mark() {
    this.#chart.moveTo(this.window);
    for (const row of /** @type {NodeListOf<HTMLElement>} */ (this.#panel.querySelectorAll(".time-row"))) {
      row.classList.toggle(
        "time-now",
        Number(row.dataset.first) <= this.window && this.window <= Number(row.dataset.last),
      );
    }
  }

  #redraw() {
    this.#chart.draw();
    this.#chart.follow(this.subject);
    this.#mark();
  }

  /** @param {number} window */
  #scrub(window) {
    this.pause();
    this.go(window);
  }

  /** Play skips the windows without records. */
  #start() {
    const later = () => this.#busy.filter((window) => window > this.window);
    if (!later().length) this.go(this.#busy[0]);
    this.#play.textContent = "Pause";
    this.#play.classList.add("time-playing");
    const step = () => {
      const [next, afterThat] = later();
      if (next !== undefined) this.go(next);
      if (afterThat === undefined) this.pause();
    };
    this.#timer = window.setInterval(step, Math.max(QUICKEST, Math.min(SLOWEST, FILM / this.#busy.length)));
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#play.textContent = "Play";
    this.#play.classList.remove("time-playing");
  }

  stop() {
    this.pause();
    this.#observer.disconnect();
  }
}

/** A new story opens at the moment that the last was left at. @param {ExtensionControls} controls @param {Story} sent */
export default function start(controls, sent) {
  const story = { ...sent, nodeNames: controls.names };
  const { memory } = controls;
  const player = new Player(controls, story);
  const moment = Number(memory.moment ?? -Infinity);
  const window = Math.max(
    0,
    story.starts.findLastIndex((each) => each <= moment),
  );
  player.follow(memory.key === story.key ? /** @type {Subject} */ (memory.subject) : {}, window);
  return () => {
    player.stop();
    Object.assign(memory, { moment: story.starts[player.window], subject: player.subject, key: story.key });
  };
}
