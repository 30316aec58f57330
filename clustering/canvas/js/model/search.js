// Finding names as the user types.

/** Without case or accents. @param {string} text */
export function folded(text) {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower) ? lower.normalize("NFKD").replace(/\p{M}/gu, "") : lower;
}

/**
 * The places of the best matches: the whole name, then its start, then a word's start, then anywhere.
 * Every word of the query must occur. Among equals the earlier in `order` wins.
 * @param {string[]} names Already folded. @param {string} query @param {number} most @param {Iterable<number>} order
 */
export function matches(names, query, most, order) {
  const wanted = folded(query).trim();
  const words = wanted.split(/\s+/);
  /** @type {number[][]} */
  const ranks = [[], [], [], []];
  let total = 0;
  for (const place of wanted ? order : []) {
    const name = names[place];
    const at = name.indexOf(words[0]);
    if (at < 0 || !words.every((word) => name.includes(word))) continue;
    const rank = name === wanted ? 0 : at === 0 ? 1 : /[\p{L}\p{N}]/u.test(name[at - 1]) ? 3 : 2;
    if (ranks[rank].length < most) ranks[rank].push(place);
    total++;
  }
  return { best: ranks.flat().slice(0, most), total, exact: ranks[0].length > 0 };
}
