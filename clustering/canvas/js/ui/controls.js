// The controls on and beside the picture. Each part redraws itself only when what it shows has changed.

/** @import { Atlas } from "../atlas.js" */
/** @import { Point } from "../data/types.js" */
import { watcher } from "../data/memo.js";
import { actionButtons } from "../panel/actions.js";
import { Panel } from "../panel/panel.js";
import { element } from "./dom.js";
import { Legend } from "./legend.js";
import { Popover } from "./popover.js";
import { Search } from "./search.js";
import { Toolbar } from "./toolbar.js";
import { Tooltip } from "./tooltip.js";

const READING = 55; // milliseconds a letter, for which a sentence stays

export class Controls {
  #atlas;
  #toast = element("div", { class: "atlas-toast", role: "status" });
  #toastTimer = 0;
  #resized = watcher();

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
    this.popover = new Popover(atlas.root, atlas.frame.stopped.signal);
    this.search = new Search(atlas);
    this.toolbar = new Toolbar(atlas, this.search.element);
    this.legend = new Legend(atlas);
    this.tooltip = new Tooltip(atlas);
    this.panel = new Panel(atlas);
    const { toolbar, legend, tooltip } = this;
    atlas.frame.stage.prepend(toolbar.element);
    atlas.frame.stage.append(legend.element, toolbar.zoom, tooltip.element, this.#toast);
  }

  /** A compact canvas changes level only if its host wants to know. */
  get hasLevels() {
    const { model } = this.#atlas;
    return model.levels.length > 1 && (model.state.view.panel || this.#atlas.offers("level"));
  }

  update() {
    const { model, stage, frame, mailbox, root } = this.#atlas;
    root.classList.toggle("waiting", mailbox.awaits());
    stage.surface.classList.toggle("lassoing", model.state.lassoing);
    this.panel.update();
    this.search.update();
    const changes = [this.toolbar.update(), this.legend.update(), this.#resized(model.state.size)];
    if (changes.includes(true)) {
      stage.covered = [...frame.stage.querySelectorAll(".atlas-box")].map((box) => frame.boxOf(box));
    }
    stage.tip = this.tooltip.update();
  }

  /** @param {string} text @param {boolean} isRefusal */
  say(text, isRefusal) {
    this.#toast.textContent = text;
    this.#toast.classList.toggle("refusal", isRefusal);
    clearTimeout(this.#toastTimer);
    this.#toastTimer = window.setTimeout(() => this.#toast.replaceChildren(), 1500 + READING * text.length);
  }

  /** What can be done with the selection, as a menu. @param {Point} pixel */
  openMenu(pixel) {
    this.popover.open(pixel, "Selection", ...actionButtons(this.#atlas, pixel));
  }
}
