// The view as a file, with its legend beside it.

/** @import { Atlas } from "../atlas.js" */
/** @import { Key } from "../model/keys.js" */
/** @import { Pen } from "./svg.js" */
import { along, hex, themeOn } from "../data/colours.js";
import { shortened, whole } from "../data/words.js";
import { LAYOUTS, keysOf, signsOf } from "../model/keys.js";
import { FONTS, wrapped } from "../view/plates.js";
import { circle } from "./marks.js";
import { canvasOf, paintNow } from "./painter.js";
import { drawEdges, drawNodes } from "./shapes.js";
import { SvgPen } from "./svg.js";

const LEGEND_WIDTH = 270;
const SHARPNESS = 2;
const MOST_SHAPES = { svg: 60_000, png: 3000 }; // nodes or edges; more go in as an image

/** @param {Pen} pen @param {Atlas} atlas @param {number} most */
function drawPicture(pen, { model, stage, viewport }, most) {
  const { picture } = stage;
  const { width, height } = picture.lens;
  const { nodes } = viewport.census;
  const lines = nodes.length <= most ? stage.lines(most) : null;
  if (lines) drawEdges(pen, picture, lines, { weights: model.edges.weights });
  else {
    const job = {
      ...picture,
      ratio: SHARPNESS,
      withEdges: model.state.edgesBy !== "none",
      withNodes: nodes.length > most,
    };
    pen.drawImage(canvasOf(paintNow(job)), 0, 0, width, height);
  }
  if (nodes.length <= most) drawNodes(pen, picture, nodes);
  stage.drawMarksWith(pen, picture);
}

/** @param {Pen} pen @param {number} colour @param {[number, number, number, number]} box */
function block(pen, colour, box) {
  pen.fillStyle = hex(colour);
  pen.beginPath();
  pen.roundRect(...box, 0);
  pen.fill();
}

/** @param {Pen} pen @param {Atlas} atlas */
function drawLegend(pen, { model, stage }) {
  const { theme, size, view, frame } = model.state;
  const [left, right] = [size.width + 16, size.width + LEGEND_WIDTH - 16];
  let y = 12;

  /** @param {string} text @param {string} font @param {number} colour @param {number} x @param {number} room */
  function write(text, font, colour, x = left, room = right - x) {
    pen.font = `${font} ${theme.font}`;
    pen.fillStyle = hex(colour);
    for (const line of wrapped(text, room, (each) => stage.measure(each, font))) pen.fillText(line, x, (y += 16));
  }

  /** @param {string} text */
  function writeRight(text) {
    pen.font = `${FONTS.detail} ${theme.font}`;
    pen.fillStyle = hex(theme.quiet);
    pen.fillText(text, right - stage.measure(text, FONTS.detail), y);
  }

  /** @param {Key} key */
  function drawKey({ title, rows = [], scale }) {
    y += 12;
    write(title, FONTS.strong, theme.ink);
    if (scale) {
      const step = (right - left) / 48;
      for (let at = 0; at < 48; at++)
        block(pen, along(scale.stops, at / 47), [left + at * step, y + 6, step + 0.5, 10]);
      y += 16;
      write(scale.low, FONTS.detail, theme.quiet);
      writeRight(scale.high);
    }
    const shown = rows.filter((row) => !row.isOff);
    for (const [at, { label, colour, count, sign }] of shown.entries()) {
      if (y > size.height - 150 && at < shown.length - 1 && !sign)
        return write(`and ${whole(shown.length - at)} more`, FONTS.detail, theme.quiet);
      y += 3;
      pen.fillStyle = hex(colour);
      pen.font = `${FONTS.node} ${theme.font}`;
      circle(pen, left + 5, y + 12, 5);
      if (sign) pen.fillText(sign, left, y + 16);
      else pen.fill();
      write(label, FONTS.node, theme.ink, left + 16, right - left - 60);
      if (count !== undefined) writeRight(whole(count));
    }
  }

  block(pen, theme.paper, [size.width, 0, LEGEND_WIDTH, size.height]);
  write(view.title, FONTS.title, theme.ink);
  for (const note of [frame?.caption, LAYOUTS[view.layout]?.note]) if (note) write(note, FONTS.detail, theme.quiet);
  keysOf(model, true).forEach(drawKey);
  const signs = signsOf(model);
  if (signs.length) drawKey({ title: "Signs", rows: signs });
}

/** @param {Pen} pen @param {Atlas} atlas @param {number} most */
function drawAll(pen, atlas, most) {
  const { size, theme } = atlas.model.state;
  block(pen, theme.paper, [0, 0, size.width + LEGEND_WIDTH, size.height]);
  drawPicture(pen, atlas, most);
  drawLegend(pen, atlas);
}

/** @param {Atlas} atlas */
function pictureCanvas(atlas) {
  const { width, height } = atlas.model.state.size;
  const canvas = canvasOf(new ImageData((width + LEGEND_WIDTH) * SHARPNESS, height * SHARPNESS));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(SHARPNESS, SHARPNESS);
  pen.lineJoin = "round";
  drawAll(pen, atlas, MOST_SHAPES.png);
  return canvas;
}

/** The picture on white, whatever the theme. @param {Atlas} atlas */
export function pictureOnPaper(atlas) {
  const { theme } = atlas.model.state;
  atlas.model.set({ theme: themeOn(0xffffff, theme.font) });
  const canvas = pictureCanvas(atlas);
  atlas.model.set({ theme });
  return canvas;
}

/** @param {Atlas} atlas @param {"png" | "svg"} format @returns {Promise<Blob | null>} */
async function pictureFile(atlas, format) {
  if (format === "png") return new Promise((resolve) => pictureCanvas(atlas).toBlob(resolve));
  const { size, view } = atlas.model.state;
  const pen = new SvgPen();
  drawAll(pen, atlas, MOST_SHAPES.svg);
  return new Blob([pen.document(size.width + LEGEND_WIDTH, size.height, view.title)], { type: "image/svg+xml" });
}

/** @param {Atlas} atlas @param {"png" | "svg"} format */
export async function savePicture(atlas, format) {
  const file = await pictureFile(atlas, format);
  if (!file) return atlas.say("The browser could not make a picture of this size.", true);
  const name =
    shortened(atlas.model.state.view.title.replace(/\.\w+$/, ""), 60).replace(/[^\p{L}\p{N}]+/gu, "-") || "clusters";
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: `${name}.${format}`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
