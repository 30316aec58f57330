"""The cluster in a patch: who is in it, and how much of each node's weight leads into it."""

from clustering.local.patch import Patch, patch_kernel
from clustering.support.arrays import Index


@patch_kernel
def join(patch: Patch, node: int) -> None:
    """Add an opened node to the cluster."""
    state, record = patch.state[0], patch.nodes[node]
    record.inside = True
    patch.members[state.size] = node
    state.size += 1
    state.volume += record.strength
    state.inner += 2 * record.links
    for entry in range(record.first, record.last):
        other = patch.nodes[patch.targets[entry]]
        other.links += patch.weights[entry]
        other.touches += 1


@patch_kernel
def gather(patch: Patch, chosen: Index) -> None:
    """Make the cluster exactly these opened nodes. They may be a slice of `patch.members`."""
    state = patch.state[0]
    for node in range(state.met):
        record = patch.nodes[node]
        record.links, record.touches, record.inside = 0.0, 0, False
    state.size, state.volume, state.inner = 0, 0.0, 0.0
    for node in chosen:
        if not patch.nodes[node].inside:
            join(patch, node)


@patch_kernel
def keep_connected(patch: Patch) -> None:
    """Rebuild the cluster from the nodes marked `inside` that can be reached from a seed within it."""
    nodes, queue, found = patch.nodes, patch.queue, 0
    for node in patch.members[: patch.state[0].size]:
        if nodes[node].seed:
            queue[found], nodes[node].inside = node, False
            found += 1
    done = 0
    while done < found:
        for entry in range(nodes[queue[done]].first, nodes[queue[done]].last):
            other = patch.targets[entry]
            if nodes[other].inside:
                queue[found], nodes[other].inside = other, False
                found += 1
        done += 1
    gather(patch, queue[:found])


def members_of(patch: Patch) -> Index:
    return patch.members[: patch.state["size"][0]].copy()
