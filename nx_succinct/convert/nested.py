"""Graphs from nested containers, where NetworkX's code would be slow on a succinct graph."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.graph import CLASSES, SuccinctGraph
from nx_succinct.convert.creating import succinct

__all__ = ["cytoscape_graph", "from_nested_tuple"]


@native()
def cytoscape_graph(
    data: Mapping[str, Any], name: Hashable = "name", ident: Hashable = "id"
) -> nx.Graph:
    """Make the graph that NetworkX makes of Cytoscape's JSON."""
    if name == ident:
        return in_place("cytoscape_graph")(data, name, ident)
    multigraph = bool(data.get("multigraph"))
    S = CLASSES[bool(data.get("directed")), multigraph]()
    S.graph.update(dict(data.get("data")))  # type: ignore[arg-type]
    S.add_nodes_from(
        (node["data"]["value"], node["data"]) for node in data["elements"]["nodes"]
    )
    records = (edge["data"] for edge in data["elements"]["edges"])
    if multigraph:
        S.add_edges_from(
            (e["source"], e["target"], e.get("key", 0), e) for e in records
        )
    else:
        S.add_edges_from((e["source"], e["target"], e) for e in records)
    return succinct(S)


@native()
def from_nested_tuple(
    sequence: Sequence[Any], sensible_relabeling: bool = False
) -> nx.Graph:
    """Make the rooted tree that a tuple of its subtrees stands for."""
    parents: list[int] = []  # of the nodes 1, 2, 3... in postorder; the root is 0

    def number(tree: Sequence[Any]) -> int:
        children = [number(child) for child in tree] if len(tree) else []
        parents.append(0)
        for child in children:
            parents[child - 1] = len(parents)
        return len(parents)

    for subtree in sequence if len(sequence) else ():
        number(subtree)
    T = SuccinctGraph()
    T.add_nodes_from([*range(1, len(parents) + 1), 0])
    T.add_edges_from(enumerate(parents, 1))
    if sensible_relabeling:
        order = [0, *(v for _, v in nx.bfs_edges(T, 0))]
        T = nx.relabel_nodes(T, dict(zip(order, range(len(order)), strict=True)))
    return succinct(T)
