// The row along the top of the picture, and the zoom buttons.

/** @import { Atlas } from "../atlas.js" */
/** @import { Child, Icon } from "./dom.js" */
import { watcher } from "../data/memo.js";
import { counted, whole } from "../data/words.js";
import { showLevel } from "../input/commands.js";
import { button, element, iconButton, refill } from "./dom.js";
import { displayMenu, helpMenu, saveMenu } from "./menus.js";

export class Toolbar {
  #atlas;
  #levels = element("div", { class: "atlas-levels atlas-box", role: "group", "aria-label": "Level of detail" });
  #tools = element("div", { class: "atlas-tools atlas-box", role: "group", "aria-label": "Tools" });
  #levelsChanged = watcher();
  #toolsChanged = watcher();

  /** @param {Atlas} atlas @param {HTMLElement} search */
  constructor(atlas, search) {
    this.#atlas = atlas;
    const { viewport } = atlas;
    this.element = element("div", { class: "atlas-top" }, search, this.#levels, this.#tools);
    this.zoom = element(
      "div",
      { class: "atlas-zoom atlas-box" },
      iconButton("plus", "Zoom in", () => viewport.fly(viewport.zoomed(1.8))),
      iconButton("minus", "Zoom out", () => viewport.fly(viewport.zoomed(1 / 1.8))),
      iconButton("fit", "Fit the graph", () => viewport.fly(null)),
    );
  }

  /** True if anything changed. */
  update() {
    const { model, frame } = this.#atlas;
    const { view, lassoing, panelOpen } = model.state;
    const levels = this.#levelsChanged(model.levels, model.level);
    const tools = this.#toolsChanged(view.undo, view.redo, view.events.join(), lassoing, panelOpen, frame.isFullScreen);
    if (levels) this.#fillLevels();
    if (tools) this.#fillTools();
    return levels || tools;
  }

  #fillLevels() {
    const { model, controls } = this.#atlas;
    this.#levels.hidden = !controls.hasLevels;
    const buttons = model.levels.map((level) => {
      const label = counted(level.listed.length, "cluster");
      const properties = { "aria-pressed": level === model.level, "aria-label": label, title: `Show ${label}` };
      return button(
        `level ${level.place}`,
        () => showLevel(this.#atlas, level.place),
        properties,
        whole(level.listed.length),
      );
    });
    const title = "Groups lie within groups. Choose how finely to divide the graph, here or with [ and ].";
    refill(this.#levels, element("span", { class: "atlas-quiet", title }, "Clusters"), ...buttons);
  }

  #fillTools() {
    const atlas = this.#atlas;
    const { model, frame, controls } = atlas;
    const { view, lassoing, panelOpen } = model.state;

    /** @param {Icon} name @param {string} label @param {(atlas: Atlas) => Child[]} content */
    function menu(name, label, content) {
      const opener = iconButton(name, label, () => controls.popover.open(opener, label, ...content(atlas)), {
        "aria-haspopup": "dialog",
      });
      return opener;
    }

    /** @param {"undo" | "redo"} kind @param {string} label */
    function step(kind, label) {
      const properties = {
        disabled: !view[kind],
        title: view[kind] ? `${label}: ${view[kind]}` : `Nothing to ${kind}`,
      };
      return atlas.offers(kind) && iconButton(kind, label, () => atlas.emit(kind), properties);
    }

    const lasso = { "aria-pressed": lassoing, title: "Lasso: draw around nodes to select them (or drag with Shift)" };
    refill(
      this.#tools,
      step("undo", "Undo"),
      step("redo", "Redo"),
      view.panel && iconButton("lasso", "Lasso", () => model.set({ lassoing: !lassoing }), lasso),
      menu("sliders", "Sizes, edges and labels", displayMenu),
      menu("save", "Save the picture", saveMenu),
      view.panel && menu("help", "Mouse and keys", helpMenu),
      iconButton(frame.isFullScreen ? "shrink" : "expand", "Full screen", () => frame.toggleFullScreen(), {
        "aria-pressed": frame.isFullScreen,
      }),
      view.panel &&
        iconButton("panel", "Side panel", () => model.set({ panelOpen: !panelOpen }), { "aria-expanded": panelOpen }),
    );
  }
}
