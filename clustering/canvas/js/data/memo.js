// Nothing in the state is changed in place, so whatever is derived from it is good while its inputs are the same objects.

/** @param {unknown[] | null} before @param {unknown[]} after */
export function same(before, after) {
  return before?.length === after.length && after.every((value, at) => value === before[at]);
}

/**
 * `compute`, run again only when an argument changes.
 * @template {unknown[]} Arguments @template Value
 * @param {(...values: Arguments) => Value} compute
 * @returns {(...values: Arguments) => Value}
 */
export function memo(compute) {
  /** @type {Arguments | null} */
  let last = null;
  /** @type {Value} */
  let value;
  return (...values) => {
    if (!same(last, values)) value = compute(...values);
    last = values;
    return value;
  };
}

/** A test of whether its arguments differ from the last call's. */
export function watcher() {
  /** @type {unknown[] | null} */
  let last = null;
  return (/** @type {unknown[]} */ ...values) => {
    const changed = !same(last, values);
    last = values;
    return changed;
  };
}

/** A list with `item` added, or taken out if it was there. @template Item @param {Item[]} list @param {Item} item */
export function toggled(list, item) {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}
