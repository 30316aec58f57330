// What the toolbar's buttons open.

/** @import { Atlas } from "../atlas.js" */
import { savePicture } from "../draw/pictures.js";
import { showLevel } from "../input/commands.js";
import { button, chooser, element, facts } from "./dom.js";

/** @param {Atlas} atlas */
export function displayMenu(atlas) {
  const { model } = atlas;
  const { sizeBy, edgesBy, parts } = model.state;
  const measures = model.graph.columns.filter(({ numbers }) => numbers).map(({ name }) => [`attribute:${name}`, name]);
  const sizes = [["degree", "Number of links"], ["same", "All the same"], ...measures];
  const edges = [
    ["ends", "Colour of their ends"],
    ...(parts.lengths ? [["length", "Colour by length"]] : []),
    ["none", "Hidden"],
  ];
  const field = (/** @type {HTMLElement} */ control) =>
    element("label", { class: "atlas-field" }, control.ariaLabel, control);

  /** @param {string} label @param {"clusterLabels" | "nodeLabels" | "betweenMarks" | "followZoom"} name */
  function tick(label, name) {
    const box = element("input", { type: "checkbox", checked: model.state[name] });
    box.onchange = () => {
      if (name === "followZoom" && !box.checked) showLevel(atlas, model.state.level);
      else model.set({ [name]: box.checked });
    };
    return element("label", { class: "atlas-tick" }, box, label);
  }

  return [
    field(chooser("Node size", sizes, sizeBy, (chosen) => model.set({ sizeBy: chosen }))),
    field(chooser("Edges", edges, edgesBy, (chosen) => model.set({ edgesBy: chosen }))),
    tick("Names of nodes", "nodeLabels"),
    model.level && tick("Names of clusters", "clusterLabels"),
    model.level && tick("Rings on nodes between clusters", "betweenMarks"),
    atlas.controls.hasLevels && tick("Finer clusters as I zoom in", "followZoom"),
  ];
}

/** @param {Atlas} atlas */
export function saveMenu(atlas) {
  /** @param {"png" | "svg"} format @param {string} label */
  const choice = (format, label) =>
    button(label, () => {
      atlas.controls.popover.close();
      savePicture(atlas, format);
    });
  return [
    choice("png", "Save as PNG"),
    choice("svg", "Save as SVG"),
    element("p", { class: "atlas-quiet" }, "This view, with its legend."),
  ];
}

/** @param {Atlas} atlas */
export function helpMenu(atlas) {
  const rows = [
    ["Pan", "Drag, or the arrow keys"],
    ["Zoom", "Wheel, pinch, or + and −; 0 fits"],
    ["Find", "/ and a name; Shift+Enter adds the match"],
    ["Select", "Click a node or a cluster's label; Shift adds"],
    ["Lasso", "Drag with Shift"],
    ["Act", "Right-click, or the foot of the side panel"],
    ["Move", "Drag a node or a label, or Shift and arrows"],
    ["The list", "Arrows walk, Enter opens, Space selects"],
    ...(atlas.controls.hasLevels ? [["Levels", "[ is coarser, and ] finer"]] : []),
    ...(atlas.offers("undo") ? [["Undo", "Ctrl+Z; with Shift it redoes"]] : []),
    ["Full screen", "F"],
    ["Let go", "Esc"],
  ];
  return [facts(rows)];
}
