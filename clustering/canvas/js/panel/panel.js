// The side panel. It shows what is selected: a node, some nodes, a cluster or a lookup, or else the list.

/** @import { Atlas } from "../atlas.js" */
/** @import { Child } from "../ui/dom.js" */
import { watcher } from "../data/memo.js";
import { counted } from "../data/words.js";
import { closeLookup, select } from "../input/commands.js";
import { button, element, icon, iconButton, refill } from "../ui/dom.js";
import { actionButtons } from "./actions.js";
import { cardBody, cardHead } from "./card.js";
import { lookupPage, nodePage, nodesPage } from "./nodes.js";
import { Tree } from "./tree.js";

/** @typedef {{name: string, head: () => Child[], body: () => Child[]}} Page */

export class Panel {
  #atlas;
  #tree;
  #head = element("div", { class: "atlas-head" });
  #body = element("div", { class: "atlas-body" });
  #foot = element("div", { class: "atlas-foot atlas-buttons", role: "group", "aria-label": "Actions" });
  #name = "";
  #listScroll = 0;
  #changed = { head: watcher(), body: watcher(), foot: watcher(), hover: watcher() };
  /** How many rows the user has asked for, of each list on this page. @type {Record<string, number>} */
  lengths = {};

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.#atlas = atlas;
    this.#tree = new Tree(atlas);
    atlas.frame.panel.tabIndex = -1;
    atlas.frame.panel.append(this.#head, this.#body, this.#foot, atlas.frame.aside);
  }

  /** @param {string} list @param {number} rows */
  lengthen(list, rows) {
    this.lengths = { ...this.lengths, [list]: rows };
    this.#atlas.redraw();
  }

  rename() {
    this.#atlas.model.set({ panelOpen: true, listOpen: false });
    this.update();
    const box = this.#head.querySelector("textarea");
    box?.focus();
    box?.select();
  }

  /** @returns {Page} */
  get #page() {
    const atlas = this.#atlas;
    const { subject, lookup, level, state } = atlas.model;
    const { nodes, clusters } = state.selection;
    const back = () =>
      element(
        "div",
        { class: "atlas-bar" },
        button(
          "Back",
          () => select(atlas, {}),
          { title: "Let go of the selection (Esc)" },
          icon("back"),
          lookup ? "The lookup" : level ? "All clusters" : "All nodes",
        ),
      );
    if (subject)
      return {
        name: `cluster ${subject.id}`,
        head: () => [back(), ...cardHead(atlas, subject)],
        body: () => cardBody(atlas, subject),
      };
    if (nodes.length === 1)
      return { name: `node ${nodes[0]}`, head: () => [back()], body: () => nodePage(atlas, nodes[0]) };
    if (nodes.length) return { name: "nodes", head: () => [back()], body: () => nodesPage(atlas, nodes) };
    if (lookup && !clusters.length) {
      const head = () => [
        element(
          "div",
          { class: "atlas-bar" },
          element("b", {}, "Lookup"),
          iconButton("close", "Close the lookup", () => closeLookup(atlas)),
        ),
      ];
      return { name: "lookup", head, body: () => lookupPage(atlas, lookup) };
    }
    return { name: "list", head: () => this.#tree.head(), body: () => this.#tree.body() };
  }

  update() {
    const { model, frame } = this.#atlas;
    const { view, parts, panelOpen, selection, hidden, collapsed, alone, trayOpen, hover } = model.state;
    frame.panel.hidden = !view.panel || !panelOpen;
    if (frame.panel.hidden) return;
    const { name, head, body } = this.#page;
    const { subject, level, lookup } = model;
    const isNew = name !== this.#name;
    const hadFocus = frame.panel.contains(document.activeElement);
    if (isNew && this.#name === "list") this.#listScroll = this.#body.scrollTop;
    if (isNew) this.lengths = {};
    this.#name = name;

    // The head has text boxes, so it stands still unless its own text changes.
    const written = subject
      ? [model.name(subject), subject.level.colours[subject.index], model.annotation(subject)?.note]
      : [level, model.graph];
    if (this.#changed.head(name, lookup, view.events.join(), ...written)) refill(this.#head, ...head());
    const lists = [this.lengths, this.#tree.open, this.#tree.order];
    const colouring = name === "list" && level && !trayOpen ? null : model.colouring; // clusters keep their own
    if (this.#changed.body(name, parts, level, colouring, selection, hidden, trayOpen, model.edges, ...lists)) {
      refill(this.#body, ...body());
      if (isNew) this.#body.scrollTop = name === "list" ? this.#listScroll : 0;
      if (isNew && hadFocus && name === "list") this.#tree.resume(this.#body);
    }
    if (this.#changed.foot(name, selection, level, hidden, collapsed, alone, view.events.join())) {
      const { nodes, clusters } = selection;
      const ticked =
        subject && nodes.length
          ? counted(nodes.length, "node")
          : name === "list" && clusters.length && counted(clusters.length, "cluster");
      refill(this.#foot, Boolean(ticked) && element("b", {}, `${ticked} selected`), ...actionButtons(this.#atlas));
    }
    if (this.#changed.hover(hover)) this.#tree.light(this.#body);
  }
}
