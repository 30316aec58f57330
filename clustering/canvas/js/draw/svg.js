// The few calls of a 2D context that the canvas draws with, written down as SVG.

/**
 * @typedef {Pick<CanvasRenderingContext2D, "fillStyle" | "strokeStyle" | "globalAlpha" | "lineWidth" | "font"
 *   | "beginPath" | "moveTo" | "lineTo" | "fillText" | "strokeText"> & {
 *   arc(x: number, y: number, radius: number, from: number, to: number): void,
 *   roundRect(x: number, y: number, width: number, height: number, radius: number): void,
 *   setLineDash(dashes: number[]): void, fill(): void, stroke(): void,
 *   drawImage(image: HTMLCanvasElement, x: number, y: number, width: number, height: number): void}} Pen
 */

/** Text that XML reads back letter for letter. Characters that it forbids become spaces. @param {unknown} text */
export function escaped(text) {
  return String(text)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** @param {number[]} values */
function rounded(...values) {
  return values.map((value) => Math.round(value * 100) / 100).join(" ");
}

/** @implements {Pen} */
export class SvgPen {
  fillStyle = "#000";
  strokeStyle = "#000";
  globalAlpha = 1;
  lineWidth = 1;
  font = "";
  #dashes = "";
  #path = "";
  /** Runs of elements that share a style. @type {{style: string, elements: string[]}[]} */
  #groups = [];

  /** @param {string} style @param {string} element */
  #add(style, element) {
    if (this.#groups.at(-1)?.style !== style) this.#groups.push({ style, elements: [] });
    this.#groups.at(-1)?.elements.push(element);
  }

  get #filled() {
    return `fill="${this.fillStyle}" fill-opacity="${rounded(this.globalAlpha)}"`;
  }

  get #stroked() {
    const dashes = this.#dashes && ` stroke-dasharray="${this.#dashes}"`;
    return `stroke="${this.strokeStyle}" stroke-opacity="${rounded(this.globalAlpha)}" stroke-width="${rounded(this.lineWidth)}"${dashes}`;
  }

  /** @param {number[]} dashes */
  setLineDash(dashes) {
    this.#dashes = dashes.join(" ");
  }

  beginPath() {
    this.#path = "";
  }

  /** @param {number} x @param {number} y */
  moveTo(x, y) {
    this.#path += `M${rounded(x, y)}`;
  }

  /** @param {number} x @param {number} y */
  lineTo(x, y) {
    this.#path += `L${rounded(x, y)}`;
  }

  /** Clockwise, in two halves, since one SVG arc cannot be a full circle. @param {number} x @param {number} y @param {number} radius @param {number} from @param {number} to */
  arc(x, y, radius, from, to) {
    const at = (/** @type {number} */ angle) => rounded(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    const curve = `A${rounded(radius, radius)} 0 0 1 `;
    this.#path += `${this.#path ? "L" : "M"}${at(from)}${curve}${at((from + to) / 2)}${curve}${at(to)}`;
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {number} radius */
  roundRect(x, y, width, height, radius) {
    const [across, down] = [width - 2 * radius, height - 2 * radius];
    const corner = (/** @type {number} */ dx, /** @type {number} */ dy) =>
      radius ? `a${rounded(radius, radius)} 0 0 1 ${rounded(dx * radius, dy * radius)}` : "";
    this.#path += `M${rounded(x + radius, y)}h${rounded(across)}${corner(1, 1)}v${rounded(down)}${corner(-1, 1)}`;
    this.#path += `h${rounded(-across)}${corner(-1, -1)}v${rounded(-down)}${corner(1, -1)}z`;
  }

  fill() {
    this.#add(this.#filled, `<path d="${this.#path}"/>`);
  }

  stroke() {
    this.#add(this.#stroked, `<path d="${this.#path}"/>`);
  }

  /** @param {string} text @param {number} x @param {number} y */
  #text(text, x, y) {
    const [weight, size, ...family] = this.font.split(" ");
    const font = `font-weight="${weight}" font-size="${size}" font-family="${escaped(family.join(" "))}"`;
    return `<text x="${rounded(x)}" y="${rounded(y)}" ${font}>${escaped(text)}</text>`;
  }

  /** @param {string} text @param {number} x @param {number} y */
  fillText(text, x, y) {
    this.#add(this.#filled, this.#text(text, x, y));
  }

  /** @param {string} text @param {number} x @param {number} y */
  strokeText(text, x, y) {
    this.#add(this.#stroked, this.#text(text, x, y));
  }

  /** @param {HTMLCanvasElement} image @param {number} x @param {number} y @param {number} width @param {number} height */
  drawImage(image, x, y, width, height) {
    this.#add("", `<image x="${x}" y="${y}" width="${width}" height="${height}" href="${image.toDataURL()}"/>`);
  }

  /** @param {number} width @param {number} height @param {string} title */
  document(width, height, title) {
    const groups = this.#groups.map(({ style, elements }) => `<g ${style}>${elements.join("")}</g>`);
    const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
    const head = `<svg xmlns="http://www.w3.org/2000/svg" ${size} fill="none" stroke-linejoin="round">`;
    return [head, `<title>${escaped(title)}</title>`, ...groups, "</svg>"].join("\n");
  }
}
