// Brings to life the canvases that page.py has put into an HTML file.

import { mount } from "../atlas.js";
import { pictureOnPaper } from "../draw/pictures.js";
import { goTo } from "../input/commands.js";

/** @param {string} text Base 64 of gzip. */
async function decoded(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @param {HTMLElement} place */
async function start(place) {
  const message = await decoded(place.textContent ?? "");
  place.replaceChildren();
  const atlas = mount(place, () => {}).receive(message);
  if (!atlas) return undefined;
  addEventListener("beforeprint", () => {
    place.querySelector(".atlas-printed")?.remove();
    place.prepend(Object.assign(pictureOnPaper(atlas), { className: "atlas-printed" }));
  });
  return atlas;
}

const places = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-atlas-scene]")]);
const [first] = places.map(start);

// A link with a cluster's id shows that cluster on the first canvas.
for (const link of /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-atlas-cluster]")])) {
  link.addEventListener("click", async () => {
    const atlas = await first;
    if (atlas) goTo(atlas, { cluster: Number(link.dataset.atlasCluster) });
  });
}
