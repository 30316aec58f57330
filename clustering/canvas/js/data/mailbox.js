// The browser's end of the conversation that feed.py describes.

/** @import { Parts, View } from "./types.js" */
import { unpack } from "./unpack.js";

const KEPT = 6; // parts of each name; more than feed.py counts on

/** The parts that have arrived, by name and key. They outlast a canvas. @type {Map<string, Map<string, any>>} */
const shelves = new Map();

/** @param {string} name @param {string} key @param {Uint8Array | undefined} packed */
function shelved(name, key, packed) {
  const shelf = shelves.get(name) ?? new Map();
  shelves.set(name, shelf);
  const part = shelf.get(key) ?? (packed && unpack(packed));
  shelf.delete(key);
  if (part) shelf.set(key, part);
  if (shelf.size > KEPT) shelf.delete(shelf.keys().next().value);
  return part;
}

export class Mailbox {
  #sender = Math.random().toString(36).slice(2);
  #letters = 0;
  #events = 0;
  #noticed = 0;
  /** @type {{number: number, kind: string, arguments: object}[]} */
  #outbox = [];
  #wishes = {};
  #post;

  /** @param {(letter: object) => void} post */
  constructor(post) {
    this.#post = post;
  }

  /**
   * The scene in a message. If it counts on parts that never arrived, they are asked for instead.
   * @param {Uint8Array} message
   * @returns {{view: View, parts: Parts} | null}
   */
  open(message) {
    const { view, keys, parts: fresh } = unpack(message);
    const isOurs = view.receipt?.sender === this.#sender;
    if (isOurs) this.#outbox = this.#outbox.filter((event) => event.number > view.receipt.events);
    if (isOurs && view.notice?.number > this.#noticed) this.#noticed = view.notice.number;
    else view.notice = null;

    const names = Object.keys(keys);
    const parts = Object.fromEntries(names.map((name) => [name, shelved(name, keys[name], fresh[name])]));
    const missing = names.filter((name) => !parts[name]);
    if (missing.length) this.send(missing);
    return missing.length ? null : { view, parts: /** @type {Parts} */ (parts) };
  }

  /** @param {string} kind @param {object} details */
  emit(kind, details) {
    this.#outbox.push({ number: ++this.#events, kind, arguments: details });
    this.send();
  }

  /** Whether the host has yet to answer an event, of this kind or of any. @param {string} [kind] */
  awaits(kind) {
    return this.#outbox.some((event) => !kind || event.kind === kind);
  }

  /** True if these differ from the last, and so were sent. @param {object} wishes */
  wish(wishes) {
    if (JSON.stringify(wishes) === JSON.stringify(this.#wishes)) return false;
    this.#wishes = wishes;
    this.send();
    return true;
  }

  /** @param {string[]} missing */
  send(missing = []) {
    const events = [...this.#outbox];
    this.#post({ sender: this.#sender, number: ++this.#letters, wishes: this.#wishes, events, missing });
  }
}
