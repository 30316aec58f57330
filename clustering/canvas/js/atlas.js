// One canvas: its state, its picture, its controls, and its link to the host.

/** @import { Parts, View } from "./data/types.js" */
import { Mailbox } from "./data/mailbox.js";
import { watcher } from "./data/memo.js";
import { Stage } from "./draw/stage.js";
import { Extension } from "./extension.js";
import { listenToKeys } from "./input/keys.js";
import { Link } from "./input/link.js";
import { listenToPointer } from "./input/pointer.js";
import { Model } from "./model/model.js";
import { changesFor, firstState, remember } from "./model/state.js";
import { Controls } from "./ui/controls.js";
import { Frame } from "./ui/frame.js";
import { Viewport } from "./view/viewport.js";
import { wishesOf } from "./view/wishes.js";

const SETTLED = 300; // milliseconds without a change, after which the host is asked for details
const POLL = 700; // milliseconds between questions while the host is still working
const RESEND = 2000; // milliseconds after which an event without an answer is taken for lost

export class Atlas {
  #frameRequest = 0;
  #timer = 0;
  #reminder = 0;
  #drawings = 0;
  #isNews = watcher();
  #wantsCard = watcher();
  #isStopped = false;

  /** @param {HTMLElement} parent @param {Mailbox} mailbox @param {{view: View, parts: Parts}} scene */
  constructor(parent, mailbox, scene) {
    this.mailbox = mailbox;
    this.frame = new Frame(parent, scene.view, (changes) => this.model.set(changes));
    this.root = Object.assign(this.frame.root, { atlas: this });
    this.model = new Model(firstState(scene, this.frame.theme, this.frame.size), () => this.#changed());
    this.viewport = new Viewport(this.model);
    this.stage = new Stage(this.frame.stage, this.model, this.viewport, () => this.redraw());
    this.link = new Link(this.model, this.viewport);
    this.controls = new Controls(this);
    this.extension = new Extension(this);
    listenToPointer(this);
    listenToKeys(this);
    this.#arrived(scene, undefined);
    this.#changed();
  }

  /** Go on to the host's next scene. @param {{view: View, parts: Parts}} scene */
  show(scene) {
    const { model, viewport } = this;
    const before = model.state;
    const [places, lens] = [model.places, viewport.lens];
    model.set(changesFor(before, scene, this.mailbox.awaits("level")));
    if (scene.view.graphKey !== before.view.graphKey) {
      viewport.stop();
      this.stage.density.rebase(null);
    } else if (scene.parts.graph === before.parts.graph && scene.parts.layout !== before.parts.layout) {
      if (viewport.follow(places, lens)) this.stage.density.rebase(viewport.lens);
    }
    this.#arrived(scene, before.parts);
  }

  /** @param {{view: View, parts: Parts}} scene @param {Parts | undefined} before */
  #arrived({ view, parts }, before) {
    if (view.notice) this.say(view.notice.text, view.notice.refused);
    if (parts.lookup && parts.lookup !== before?.lookup) this.viewport.frameLookup();
    this.extension.load(parts.extension);
  }

  /** Whether the host handles this kind of event. @param {string} kind */
  offers(kind) {
    return this.model.state.view.events.includes(kind);
  }

  /** @param {string} kind @param {object} details */
  emit(kind, details = {}) {
    if (!this.offers(kind)) return;
    this.mailbox.emit(kind, details);
    this.#remind();
    this.redraw();
  }

  #remind() {
    clearTimeout(this.#reminder);
    this.#reminder = window.setTimeout(() => {
      if (this.#isStopped || !this.mailbox.awaits()) return;
      this.mailbox.send();
      this.#remind();
    }, RESEND);
  }

  /** Show a sentence for a moment. @param {string} text */
  say(text, isRefusal = false) {
    this.controls.say(text, isRefusal);
  }

  #changed() {
    this.root.dataset.sharp = "false";
    this.redraw();
    clearTimeout(this.#timer);
    const isUrgent = this.#wantsCard(this.model.subject?.id) && this.model.subject;
    if (!this.#isStopped) this.#timer = window.setTimeout(() => this.#settled(), isUrgent ? 0 : SETTLED);
  }

  #settled(again = false) {
    const { state } = this.model;
    remember(state);
    if (!state.view.live) return;
    if (!this.mailbox.wish(wishesOf(this.model, this.viewport)) && again) this.mailbox.send();
    if (state.view.working) this.#timer = window.setTimeout(() => this.#settled(true), POLL);
  }

  redraw() {
    if (!this.#isStopped) this.#frameRequest ||= requestAnimationFrame(() => this.draw());
  }

  /** Bring the screen up to date now. */
  draw() {
    const { model, viewport } = this;
    if (model.state.followZoom && viewport.levelForZoom !== model.state.level) {
      model.set({ level: viewport.levelForZoom });
    }
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = 0;
    this.controls.update();
    this.link.share();
    if (!this.stage.draw() || viewport.isMoving) return;
    this.root.dataset.sharp = "true";
    const { parts, view, level, frame } = model.state;
    const data = [parts.graph, parts.layout, parts.clusters, parts.style, parts.lookup, parts.confidence];
    if (this.#isNews(...data, view.runKey, level, frame)) this.root.dataset.drawn = String(++this.#drawings);
  }

  stop() {
    this.#isStopped = true;
    remember(this.model.state);
    cancelAnimationFrame(this.#frameRequest);
    clearTimeout(this.#timer);
    for (const part of [this.extension, this.viewport, this.stage.density, this.link, this.frame]) part.stop();
  }
}

/**
 * What a host needs: something to hand its messages to. The canvas appears with the first that is whole.
 * @param {HTMLElement} parent @param {(letter: object) => void} post
 */
export function mount(parent, post) {
  const mailbox = new Mailbox(post);
  /** @type {Atlas | undefined} */
  let atlas;
  return {
    /** @param {Uint8Array} message */
    receive(message) {
      const scene = mailbox.open(message);
      if (scene && atlas) atlas.show(scene);
      else if (scene) atlas = new Atlas(parent, mailbox, scene);
      return atlas;
    },
    stop: () => atlas?.stop(),
  };
}
