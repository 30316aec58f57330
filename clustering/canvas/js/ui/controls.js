// The controls around the picture.

/** @import { Atlas } from "../atlas.js" */
import { element, iconButton } from "./dom.js";

export class Controls {
  /** @param {Atlas} atlas */
  constructor({ frame, viewport }) {
    frame.panel.hidden = true;
    const fit = iconButton("fit", "Fit the graph", () => viewport.fly(null));
    frame.stage.append(element("div", { class: "atlas-zoom atlas-box" }, fit));
  }

  update() {}

  say() {}

  hint() {}

  openMenu() {}
}
