// Edges and nodes counted straight into pixels, which is several times as fast as drawing lines without a GPU.
// A worker runs these functions from their text, so each must stand alone: no imports, and no constants outside it.

/** @import { Counts } from "../data/types.js" */
/** @import { Lens } from "../view/camera.js" */

/**
 * @typedef {object} Picture All that decides the pixels.
 * @property {Lens} lens
 * @property {number} unit The radius of a usual node.
 * @property {Float32Array} points
 * @property {Float32Array} sizes
 * @property {Uint32Array} paint
 * @property {Uint8Array} presence See model/presence.js.
 * @property {Int32Array} order
 * @property {Uint8Array | null} modes
 * @property {Counts} sources
 * @property {Counts} targets
 * @property {Uint8Array | null} kinds
 * @property {Uint32Array | null} edgePaint Without it an edge has the colour that its ends share, or is grey.
 * @property {number} paper
 * @property {number} grey
 * @property {number} negative
 */

/**
 * Every edge with an end in or near the view, as density: the more lines cross a pixel, the stronger it is.
 * @param {Picture} picture @param {number} ratio Pixels to a CSS pixel. @param {Uint8ClampedArray} pixels RGBA, clear.
 */
export function paintEdges(
  { lens, points, paint, presence, sources, targets, kinds, edgePaint, grey, negative },
  ratio,
  pixels,
) {
  const width = Math.round(lens.width * ratio);
  const height = Math.round(lens.height * ratio);
  const area = width * height;
  const plain = new Float32Array(area + width + 1);
  const tinted = new Float32Array(4 * plain.length); // red, green, blue and count
  const smooth = sources.length < 300_000; // beyond, single lines are lost in the crowd anyway

  const screen = new Float32Array(points.length);
  const near = new Uint8Array(presence.length);
  for (let node = 0; node < near.length; node++) {
    const x = (screen[2 * node] = (lens.left + lens.scale * points[2 * node]) * ratio - 0.5);
    const y = (screen[2 * node + 1] = (lens.top - lens.scale * points[2 * node + 1]) * ratio - 0.5);
    near[node] = +(Math.abs(x / width - 0.5) < 0.6 && Math.abs(y / height - 0.5) < 0.6);
  }

  /** @param {number} x @param {number} y @param {number} dx @param {number} dy @param {number} colour @param {number} ink */
  function line(x, y, dx, dy, colour, ink) {
    // Liang and Barsky's clipping. A zero difference gives infinities, which compare as they should.
    const left = -x / dx,
      right = (width - 1.001 - x) / dx,
      top = -y / dy,
      bottom = (height - 1.001 - y) / dy;
    const enter = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const leave = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    if (!(enter < leave)) return;
    const flat = Math.abs(dx) >= Math.abs(dy);
    const run = flat ? dx : dy;
    if (run === 0) return;
    const slope = (flat ? dy : dx) / run;
    const start = run > 0 ? enter : leave;
    const from = (flat ? x : y) + run * start;
    const first = Math.ceil(from);
    const steps = Math.floor(from + Math.abs(run) * (leave - enter)) - first + 1;
    const forward = flat ? 1 : width;
    const sideways = flat ? width : 1;
    let side = (flat ? y + dy * start : x + dx * start) + (first - from) * slope;
    let base = first * forward;
    const amount = ink * Math.sqrt(1 + slope * slope);
    if (colour < 0 && !smooth) {
      for (let step = 0; step < steps; step++, side += slope, base += forward)
        plain[base + ((side + 0.5) | 0) * sideways] += amount;
    } else if (colour < 0) {
      for (let step = 0; step < steps; step++, side += slope, base += forward) {
        const at = base + (side | 0) * sideways;
        const over = (side - (side | 0)) * amount;
        plain[at] += amount - over;
        plain[at + sideways] += over;
      }
    } else {
      const red = colour >> 16,
        green = (colour >> 8) & 255,
        blue = colour & 255;
      for (let step = 0; step < steps; step++, side += slope, base += forward) {
        const over = smooth ? (side - (side | 0)) * amount : 0;
        let at = 4 * (base + ((smooth ? side : side + 0.5) | 0) * sideways);
        for (let share = amount - over, turn = smooth ? 2 : 1; turn > 0; turn--, share = over, at += 4 * sideways) {
          tinted[at] += red * share;
          tinted[at + 1] += green * share;
          tinted[at + 2] += blue * share;
          tinted[at + 3] += share;
        }
      }
    }
  }

  for (let edge = 0; edge < sources.length; edge++) {
    const one = sources[edge];
    const other = targets[edge];
    if (!presence[one] || !presence[other] || !(near[one] || near[other])) continue;
    const faint = presence[one] === 1 || presence[other] === 1;
    let colour = paint[one] === paint[other] ? paint[one] : -1;
    if (edgePaint && edge < edgePaint.length) colour = edgePaint[edge];
    const isNegative = kinds !== null && (kinds[edge] & 4) > 0;
    if (isNegative) colour = negative;
    const x = screen[2 * one];
    const y = screen[2 * one + 1];
    line(
      x,
      y,
      screen[2 * other] - x,
      screen[2 * other + 1] - y,
      faint ? -1 : colour,
      faint ? 0.12 : isNegative ? 0.3 : 1,
    );
  }

  /**
   * Opacity for each eighth of a line. It follows the logarithm of the count, so that a dense core keeps its
   * structure, and a lone line is the fainter the more crowded the picture is.
   * @param {Float32Array} counts @param {number} stride @param {number} lone @param {number} densest
   */
  function opacities(counts, stride, lone, densest) {
    const sample = [];
    for (let at = 0; at < area; at += 97)
      if (counts[stride * at + stride - 1] > 0) sample.push(counts[stride * at + stride - 1]);
    const sorted = Float32Array.from(sample).sort();
    const usual = Math.max(1, sorted[sorted.length >> 1] ?? 1);
    const high = Math.max(12, sorted[Math.floor(0.995 * sorted.length)] ?? 1);
    const knee = Math.max(1, usual / 2);
    const weight = Math.min(lone / Math.LN2, densest / Math.log1p(high / knee));
    return Float32Array.from({ length: 8192 }, (_, step) =>
      Math.min(densest * 1.15, weight * Math.log1p(step / 8 / knee)),
    );
  }

  const plainOpacity = opacities(plain, 1, 0.2, 0.42);
  const tintedOpacity = opacities(tinted, 4, 0.3, 0.7);
  const greyRed = grey >> 16,
    greyGreen = (grey >> 8) & 255,
    greyBlue = grey & 255;
  for (let at = 0, out = 0; at < area; at++, out += 4) {
    const count = tinted[out + 3];
    if (count === 0 && plain[at] === 0) continue;
    const front = tintedOpacity[Math.min(8191, 8 * count + 0.5) | 0];
    const back = plainOpacity[Math.min(8191, 8 * plain[at] + 0.5) | 0] * (1 - front) * (1 - front);
    const opacity = front + back;
    if (opacity === 0) continue;
    const own = front && front / opacity / count;
    const rest = back / opacity;
    pixels[out] = tinted[out] * own + greyRed * rest;
    pixels[out + 1] = tinted[out + 1] * own + greyGreen * rest;
    pixels[out + 2] = tinted[out + 2] * own + greyBlue * rest;
    pixels[out + 3] = 255 * opacity;
  }
}

/**
 * Nodes as smooth discs, or squares for the second kind, over what `pixels` holds. The first in `order` ends on top.
 * @param {Picture} picture @param {number} ratio @param {Uint8ClampedArray} pixels
 */
export function paintNodes({ lens, unit, points, sizes, paint, presence, order, modes, paper }, ratio, pixels) {
  const width = Math.round(lens.width * ratio) | 0;
  const height = Math.round(lens.height * ratio) | 0;
  // Whole numbers, and all in one function: clamped bytes and a closure for each node take several times as long.
  const bytes = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  const paperRed = paper >> 16,
    paperGreen = (paper >> 8) & 255,
    paperBlue = paper & 255;

  for (let turn = 2 * order.length - 1; turn >= 0; turn--) {
    const isFaint = turn >= order.length; // the faint ones go first, and so end below
    const node = order[isFaint ? turn - order.length : turn];
    if (presence[node] !== (isFaint ? 1 : 2)) continue;
    const opacity = isFaint ? (unit < 1.2 ? 0.06 : 0.2) : 1;
    const x = (lens.left + lens.scale * points[2 * node]) * ratio - 0.5;
    const y = (lens.top - lens.scale * points[2 * node + 1]) * ratio - 0.5;
    const square = modes !== null && modes[node] === 1;
    const radius = unit * sizes[node] * ratio * (square ? 0.9 : 1);
    const rim = isFaint ? 0 : Math.max(0, Math.min(ratio, (radius - 1.3 * ratio) * 0.6)); // sets it off from what is below
    const reach = radius + rim + 0.5;
    if (!(x + reach >= 0 && x - reach < width && y + reach >= 0 && y - reach < height)) continue;
    const core = isFaint || radius < 0.5 ? 0 : (radius - 0.5) * (radius - 0.5); // within it, nothing needs blending
    const red = paint[node] >> 16,
      green = (paint[node] >> 8) & 255,
      blue = paint[node] & 255;
    const left = Math.max(0, Math.ceil(x - reach)) | 0;
    const right = Math.min(width - 1, Math.floor(x + reach)) | 0;
    const bottom = Math.min(height - 1, Math.floor(y + reach)) | 0;
    for (let row = Math.max(0, Math.ceil(y - reach)) | 0; row <= bottom; row++) {
      const down = (row - y) * (row - y);
      for (let column = left, at = 4 * (row * width + left); column <= right; column++, at += 4) {
        const across = (column - x) * (column - x);
        const squared = square ? (across > down ? across : down) : across + down;
        if (squared >= reach * reach) continue;
        if (squared < core) {
          bytes[at] = red;
          bytes[at + 1] = green;
          bytes[at + 2] = blue;
          bytes[at + 3] = 255;
          continue;
        }
        const distance = Math.sqrt(squared);
        const cover = reach - distance < 1 ? (reach - distance) * opacity : opacity;
        const inside = radius + 0.5 - distance;
        const own = rim === 0 || inside > 1 ? 1 : inside > 0 ? inside : 0;
        const below = bytes[at + 3] * (1 / 255) * (1 - cover);
        const share = cover / (cover + below);
        const rest = 1 - share;
        bytes[at] = (paperRed + (red - paperRed) * own) * share + bytes[at] * rest + 0.5;
        bytes[at + 1] = (paperGreen + (green - paperGreen) * own) * share + bytes[at + 1] * rest + 0.5;
        bytes[at + 2] = (paperBlue + (blue - paperBlue) * own) * share + bytes[at + 2] * rest + 0.5;
        bytes[at + 3] = 255 * (cover + below) + 0.5;
      }
    }
  }
}
