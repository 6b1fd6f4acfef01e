"""Let NetworkX's generator go on from where a kernel's was when the graph changed.

A kernel works ahead of what it has yielded. So NetworkX's code is run again on the graph
as it was, up to that item, and then finds the graph as it is.
"""

from collections.abc import Callable, Generator, Hashable, Iterator
from itertools import chain, islice
from typing import Any

import networkx as nx

from nx_succinct.algorithms.registry import stored
from nx_succinct.classes.adjacency import RESIZED, Adjacency
from nx_succinct.classes.wrapping import wrap
from nx_succinct.dynamic.edits import Edits
from nx_succinct.dynamic.graph import DynamicGraph
from nx_succinct.records.records import Records

__all__ = ["resumable", "unedited"]


def unedited(G: nx.Graph, reverse: bool = False) -> Adjacency | None:
    """What `stored` gives, if the graph as it is can be had again later at no cost."""
    adjacency = stored(G, reverse)
    return (
        None
        if adjacency is None or adjacency.handle.dynamic.edits.changed
        else adjacency
    )


def resumable(
    G: nx.Graph,
    kernel: Generator[Any, None, int | None],
    again: Callable[[Any], Iterator[Any]],
) -> Iterator[Any]:
    """`kernel` returns how many items it has yielded, if the graph changed."""
    static, side = G._adj.handle.dynamic.static, G._adj.side
    done = yield from kernel
    if done is not None:
        old = wrap(
            DynamicGraph(
                Edits(static), Records(static.topology.size), Records(static.edges)
            )
        )
        if old.is_directed() != G.is_directed():
            old = old.to_directed(as_view=True)
        replay = Replay(old.reverse(copy=False) if side else old, G)
        items = again(replay)
        for _ in islice(items, done):
            pass
        replay.graph = G
        yield from items


class Replay:
    """Stands for the old graph, and then for the new."""

    __networkx_backend__ = "succinct"

    def __init__(self, old: nx.Graph, new: nx.Graph) -> None:
        self.graph, self._new = old, new

    def __getattr__(self, name: str) -> Any:
        return getattr(self.graph, name)

    def __len__(self) -> int:
        return len(self.graph)

    def __contains__(self, node: Hashable) -> bool:
        return node in self.graph

    def __getitem__(self, node: Hashable) -> Any:
        return self.graph[node]

    def __iter__(self) -> Iterator[Any]:
        return self._open(lambda G: G._node)

    def neighbors(self, node: Hashable) -> Iterator[Any]:
        if self.graph is self._new:
            return self.graph.neighbors(node)
        return self._open(lambda G: G._adj.get(node))

    def predecessors(self, node: Hashable) -> Iterator[Any]:
        if self.graph is self._new:
            return self.graph.predecessors(node)
        return self._open(lambda G: G._pred.get(node))

    def _open(self, part: Callable[[nx.Graph], Any]) -> Iterator[Any]:
        """Iterate as a dict would that was changed on the way."""
        return self._follow(part, part(self.graph))

    def _follow(self, part: Callable[[nx.Graph], Any], opened: Any) -> Iterator[Any]:
        for node in chain(opened, [None]):
            now = part(self.graph)
            if now is not None and len(now) != len(opened):
                raise RuntimeError(RESIZED)
            if node is not None and node in self.graph:
                yield node
