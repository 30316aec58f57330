// Numbers and counts as text.

const WHOLE = new Intl.NumberFormat("en-US");
const BRIEF = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

/** @param {number} count */
export function whole(count) {
  return WHOLE.format(count);
}

/** An attribute's value. Whole numbers are often years or codes, and stay as written. @param {number} value */
export function brief(value) {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  if (Math.abs(value) < 1e-4) return value.toExponential(1);
  return Math.abs(value) >= 100 ? value.toFixed(1) : BRIEF.format(value);
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Only all is 100%, and only none is 0%. @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return `${share < 1 - 1e-6 ? Math.min(99, Math.round(100 * share)) : 100}%`;
}

/** @param {string} text @param {number} most */
export function shortened(text, most) {
  const letters = text.length > most ? [...text] : [];
  return letters.length > most
    ? `${letters
        .slice(0, most - 1)
        .join("")
        .trimEnd()}…`
    : text;
}

/** A cluster's size and coherence, the latter as what the average member has. @param {number} size @param {number} edges */
export function sizeAndCoherence(size, edges) {
  const each = (2 * edges) / size;
  if (size < 3) return counted(size, "node");
  return `${counted(size, "node")} · ${counted(Number(each.toFixed(each < 10 ? 1 : 0)), "inner link")} each`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {number} size @param {number} edges Those inside. @param {number} kept The share of link weight that stays inside. */
export function coherenceSentence(size, edges, kept) {
  if (size < 2) return "";
  const each = Number(((2 * edges) / size).toFixed(1));
  return `On average a member has ${counted(each, "link")} to other members, and ${percent(kept)} of their linking stays inside.`;
}

/** @param {{isolated: number, pieces: number, inTray: number}} totals */
export function trayWords({ isolated, pieces, inTray }) {
  const linked = pieces && `${counted(inTray - isolated, "node")} in ${counted(pieces, "small separate piece")}`;
  return [linked, isolated && `${counted(isolated, "node")} without an edge`].filter(Boolean).join(" and ");
}
