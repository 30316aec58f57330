"""Other graphs from the same records: filtered, by direction, projected or trimmed."""

from typing import Any

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.graph.modes import SIDES
from clustering.parameters import checked
from clustering.prepare.links import check_link, linked
from clustering.prepare.options import PREPARE_OPTIONS
from clustering.prepare.projection import onto
from clustering.prepare.records import filtered, from_records, stranded
from clustering.prepare.trimming import core, noted, reweighted, without_hubs, without_light_edges
from clustering.support.progress import Progress, silent
from clustering.support.wording import counted

__all__ = ["PREPARE_OPTIONS", "from_records", "prepare"]


def prepare(graph: Graph, progress: Progress | None = None, **settings: Any) -> Graph:
    """A new graph after these steps, in this order, each with a note on what it did.

    Parameters
    ----------
    where : mapping
        From a column of the records or the nodes to the values to keep, as in ``{"kind": ["call"]}``, or to a
        mapping with "min", "max" or "not".
    start, end : text, number or date
        Keep the records from and up to these times, both included. `date_order` ("dmy", "mdy" or "ymd")
        settles dates such as 03/04/2024.
    link : "mutual", "flow" or "similarity"
        Keep the pairs that are linked both ways, weigh each pair by how often a random walk crosses it, or
        join the nodes that send to and receive from the same others.
    project : "source" or "target"
        Of two kinds of node keep one, and join those that share the most of the other.
    nearest : int
        For similarity and projections, how many of the most alike each node is joined to.
    min_weight, drop_hubs, min_degree, largest_component, ignore_weights
        Trim the graph that those steps give.
    progress : callable
        As for `cluster`.

    A setting that does not suit the graph, or leaves nothing of it, is an `InputError`.

    >>> import clustering, networkx
    >>> prepare(clustering.as_graph(networkx.lollipop_graph(5, 3)), min_degree=2).n_nodes
    5
    >>> prepare(clustering.as_graph(networkx.DiGraph(["ab", "ba", "bc"])), link="mutual").n_edges
    1
    """
    if not isinstance(graph, Graph):
        raise InputError(f"Expected a Graph, not {type(graph).__name__}. Use read_graph or as_graph first.")
    given = checked(PREPARE_OPTIONS, settings, "prepare")
    asked = {
        option.name: given[option.name] for option in PREPARE_OPTIONS if given[option.name] != option.default
    }
    if not asked:
        return graph
    link, side, nearest = given["link"], given["project"], given["nearest"]
    if link and side:
        raise InputError("Give link or project, not both: each says what makes two nodes belong together.")
    if nearest and not side and link != "similarity":
        raise InputError('The setting nearest goes with link="similarity" or with project.')

    origin = graph.origin.then(**asked)
    if asked.keys() & {"where", "start", "end"}:
        graph = filtered(graph, given["where"] or {}, given["start"], given["end"], given["date_order"])
    if link:
        graph = _by_direction(graph, link, nearest, progress or silent)
    if side:
        graph = _by_memberships(graph, side, nearest, progress or silent)
    if "min_weight" in asked:
        graph = without_light_edges(graph, asked["min_weight"])
    if "drop_hubs" in asked:
        graph = without_hubs(graph, asked["drop_hubs"])
    if "min_degree" in asked:
        graph = core(graph, asked["min_degree"])
    if "largest_component" in asked:
        graph = graph.largest_component()
    if "ignore_weights" in asked:
        graph = noted(
            reweighted(graph, {"ignore_weights": True}), "Ignored the weights: each edge counts as 1."
        )
    return graph.replace(origin=origin)


def _by_direction(graph: Graph, link: str, nearest: int | None, progress: Progress) -> Graph:
    check_link(graph, link)
    made = linked(graph, link, nearest, progress)
    if not made.n_edges:
        lack = {"mutual": "No pair is linked both ways", "similarity": "No two nodes have a link in common"}
        raise InputError(f'{lack.get(link, "The graph has no edges")}, so link="{link}" leaves no edge.')
    notes = [note for note in graph.notes if link == "mutual" or not note.startswith("Direction was dropped")]
    if graph.rows.directed is None:
        notes.append("Took each row to run from its source to its target.")
    if link == "mutual":
        notes.append(f"Kept the {counted(made.n_edges, 'pair')} linked both ways, of {graph.n_edges:,}.")
    elif link == "flow":
        notes.append("Weighed each pair by how often a walk that follows the links crosses it.")
    else:
        notes.append(
            f"Joined each node to up to {made.rows.shaping[-1]['nearest']} others whose links are most "
            "like its own. An edge means that two nodes are alike, not that they are linked."
        )
    return made.replace(notes=[*notes, *stranded(graph, made)])


def _by_memberships(graph: Graph, side: str, nearest: int | None, progress: Progress) -> Graph:
    made = onto(graph, side, nearest, progress)
    assert made.projection is not None and graph.mode_names is not None
    kept, other = (graph.mode_names[at] for at in (SIDES.index(side), 1 - SIDES.index(side)))
    if not made.n_edges:
        raise InputError(f"No two “{kept}” nodes share a “{other}” node, so the projection has no edge.")
    return noted(
        made,
        f"Kept the {counted(made.n_nodes, f'“{kept}” node')}, and joined each to up to "
        f"{made.projection.nearest} that share the most “{other}” nodes with it. Rare ones count for more.",
    )
