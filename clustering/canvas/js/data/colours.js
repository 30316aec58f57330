// A colour is a number, 0xRRGGBB.

export const GREY = 0x8a8f98;
export const PLAIN = 0x6b87a6; // a graph that has no clusters
export const NEGATIVE = 0xd7263d;

/** From low to high. Its lightness changes steadily, and both ends show on white and on near-black. */
export const RAMP = [0x5b4ba8, 0x3b75af, 0x21969b, 0x3fb77a, 0x9bcb45, 0xf0c419];

/** @param {number} colour */
export function hex(colour) {
  return `#${colour.toString(16).padStart(6, "0")}`;
}

/** @param {string} text "#RRGGBB" */
export function fromHex(text) {
  return parseInt(text.slice(1), 16);
}

/** @param {number} from @param {number} to @param {number} share */
export function mixed(from, to, share) {
  let colour = 0;
  for (let shift = 0; shift <= 16; shift += 8) {
    const start = (from >> shift) & 255;
    colour |= Math.round(start + (((to >> shift) & 255) - start) * share) << shift;
  }
  return colour;
}

/** The colour at `share`, from 0 to 1, of the way along some stops. @param {number[]} stops @param {number} share */
export function along(stops, share) {
  const place = share * (stops.length - 1);
  const before = Math.min(stops.length - 2, Math.floor(place));
  return mixed(stops[before], stops[before + 1], place - before);
}

/** @param {number} colour */
export function isLight(colour) {
  return 0.299 * (colour >> 16) + 0.587 * ((colour >> 8) & 255) + 0.114 * (colour & 255) > 140;
}

/** @param {number} paper @param {string} font @returns {import("./types.js").Theme} */
export function themeOn(paper, font) {
  const dark = !isLight(paper);
  const [ink, accent] = dark ? [0xeceef2, 0x56b4e9] : [0x1f2430, 0x0072b2];
  return { dark, paper, ink, accent, quiet: mixed(ink, paper, 0.32), font };
}
