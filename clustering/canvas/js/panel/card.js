// A cluster's card.

/** @import { Atlas } from "../atlas.js" */
/** @import { Member, Tie } from "../data/types.js" */
/** @import { Cluster } from "../model/levels.js" */
import { hex } from "../data/colours.js";
import { capitalised, coherenceSentence, counted, percent } from "../data/words.js";
import { placeOf } from "../model/network.js";
import { tiesOf } from "../model/ties.js";
import { element, swatch } from "../ui/dom.js";
import { clusterRow, nodeRow, paged, section, tickedRow } from "./rows.js";

/** A box whose text is sent on leaving it, or with Enter. @param {string} value @param {Record<string, unknown>} properties @param {(text: string) => void} send */
function textBox(value, properties, send) {
  const box = element("textarea", { rows: 1, spellcheck: "false", ...properties }, value);
  let sent = value;
  box.onblur = () => box.value.trim() !== sent.trim() && send((sent = box.value));
  box.onkeydown = (event) => {
    if (event.key === "Escape") box.value = sent;
    else if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    /** @type {HTMLElement} */ (box.closest("[tabindex]")).focus();
  };
  return box;
}

/** The name, the colour and the note, which can be written to. @param {Atlas} atlas @param {Cluster} cluster */
export function cardHead(atlas, cluster) {
  const { model } = atlas;
  const { level, index, id } = cluster;
  const send = (/** @type {string} */ kind, /** @type {object} */ details) =>
    atlas.emit(kind, { cluster: id, level: level.place, ...details });
  const [name, note] = [model.name(cluster), model.annotation(cluster)?.note ?? ""];

  const colour = element("input", {
    type: "color",
    value: hex(level.colours[index]),
    "aria-label": "Colour of the cluster",
    title: "Choose its colour",
    "data-key": "colour",
  });
  colour.onchange = () => send("recolour", { colour: colour.value });
  const naming = {
    class: "atlas-name",
    "aria-label": "Name of the cluster",
    "data-key": "name",
    title: "Type your own name. An empty one brings back the automatic name.",
  };
  const noting = {
    class: "atlas-note",
    "aria-label": "Note on the cluster",
    "data-key": "note",
    placeholder: "Add a note",
  };
  return [
    element(
      "div",
      { class: "atlas-title" },
      atlas.offers("recolour") ? colour : swatch(level.colours[index]),
      atlas.offers("rename")
        ? textBox(name, naming, (text) => send("rename", { name: text }))
        : element("b", { class: "atlas-name" }, name),
    ),
    atlas.offers("note")
      ? textBox(note, noting, (text) => send("note", { note: text }))
      : note && element("p", { class: "atlas-note" }, note),
  ];
}

/** Members that lean towards another cluster, and others that lean towards this one. @param {Atlas} atlas @param {Cluster} cluster */
function betweenRows(atlas, { level, index }) {
  const found = [...(atlas.model.between(level) ?? [])].flatMap(([node, further]) => {
    const isMember = level.labels[node] === index;
    const tie = isMember ? further[0] : further.find((each) => each.cluster.index === index);
    const other = isMember ? tie?.cluster : atlas.model.clusterOf(node, level);
    return tie && other ? [{ node, other, isMember, share: tie.share }] : [];
  });
  return paged(
    atlas,
    "between",
    found.sort((a, b) => b.share - a.share),
    5,
    ({ node, other, isMember, share }) => {
      const row = nodeRow(
        atlas,
        node,
        `${percent(share)} ${isMember ? "elsewhere" : "here"}`,
        level.colours[other.index],
      );
      row.title += `\n${isMember ? "A member that also belongs to" : "Also belongs here, and is a member of"} ${atlas.model.name(other)}`;
      return row;
    },
  );
}

/** @param {Atlas} atlas @param {Cluster} cluster */
export function cardBody(atlas, cluster) {
  const { model } = atlas;
  const { level, index, id } = cluster;
  const { graph, state } = model;
  const card = state.frame?.labels ? undefined : state.parts.cards?.[id];
  const [size, members] = [level.sizes[index], model.members(cluster)];
  const [grade, meaning] = model.grade(cluster) ?? [];
  const parent =
    level.place > 0 && members.length ? model.clusterOf(members[0], model.levels[level.place - 1]) : undefined;
  const sized = (/** @type {Cluster} */ each) => clusterRow(atlas, each, counted(each.level.sizes[each.index], "node"));
  const say = (/** @type {string | undefined} */ text) => text && element("p", {}, text);

  /** @param {Member[]} list */
  const people = (list = []) =>
    list.map(({ node, name, links }) => {
      const place = placeOf(graph, node);
      return place < 0 ? element("p", {}, name) : nodeRow(atlas, place, links ? `${counted(links, "link")} out` : "");
    });
  /** @param {Tie[]} list */
  const ties = (list = [], byShare = false) =>
    list.flatMap(({ id: other, links, share }) =>
      model.clusters([other]).map((each) => clusterRow(atlas, each, byShare ? percent(share) : counted(links, "link"))),
    );
  /** A report has cards for its largest clusters only, and an extension's frame has none. */
  const counts = () =>
    tiesOf(model, members, level)
      .filter((tie) => tie.cluster.id !== id)
      .slice(0, 5)
      .map((tie) => clusterRow(atlas, tie.cluster, counted(tie.links, "link")));
  const isCounted = !card && !graph.numbers && (!state.view.live || state.frame?.labels);

  return [
    element(
      "p",
      {},
      !card && `${counted(size, "node")}. `,
      card?.sentence ?? coherenceSentence(size, level.edges[index], level.kept[index]),
    ),
    grade &&
      element("p", {}, swatch(level.colours[index], grade), element("b", {}, ` ${capitalised(grade)}. `), meaning),
    section("Stands out", card?.marks.map(say) ?? []),
    section("Most central", people(card?.central)),
    section("Flow", [say(card?.flow)]),
    section("Comes in from", ties(card?.inflow, true), "Shares of all that comes in from other clusters"),
    section("Goes out to", ties(card?.outflow, true), "Shares of all that goes out to other clusters"),
    section("Negative links", [say(card?.opposition), ...ties(card?.opposed)]),
    section("Closest clusters", isCounted ? counts() : ties(card?.closest)),
    section(
      "Between clusters",
      betweenRows(atlas, cluster),
      "Nodes with more links to a second cluster than chance would give. The dot is the other cluster's.",
    ),
    section("Links out through", people(card?.bridges)),
    section("Part of", [parent && parent.level.sizes[parent.index] > size && sized(parent)]),
    section("Divides into", paged(atlas, "parts", model.parts(cluster), 5, sized)),
    section(
      members.length < size ? "Members in view" : "Members",
      paged(atlas, "members", members, 12, (node) => tickedRow(atlas, node, counted(graph.degrees[node], "link"))),
    ),
  ];
}
