"""Node-link JSON, as NetworkX and D3 write it. The graph is that of `nx.node_link_graph`."""

import json
from array import array
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from nx_succinct._networkx import in_place
from nx_succinct.columns.choose import from_list
from nx_succinct.readwrite.driver import JSON, Driver
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.tables.keys import edge_keys
from nx_succinct.readwrite.text.json_stream import members_of
from nx_succinct.records.compiled import Collector

__all__ = ["DRIVERS"]

EDGES = ("edges", "links")  # before version 3.6, NetworkX had the second


def read_node_link(source: Source, settings: Settings) -> Parsed | nx.Graph:
    graph, others, listed = _Graph(source, settings), {}, None
    with source.refusing("it cannot be read as node-link data"):
        for key, value in members_of(source, ["nodes", *EDGES]):
            if key == "nodes":
                graph.add_nodes(value)
            elif key in EDGES and listed is None:
                graph.add_edges(value)
                listed = key
            else:
                others[key] = value
        if listed is None:
            raise source.error(
                None,
                "it seems to be JSON of another kind: it has no list of edges or links",
            )
        if (found := graph.parsed(others)) is not None:
            return found
        with source.text() as text:
            return in_place("node_link_graph")(
                json.load(text), edges=listed, **graph.keys
            )


def _hashable(value: Any) -> Hashable:
    return tuple(map(_hashable, value)) if type(value) is list else value


class _Graph:
    def __init__(self, source: Source, settings: Settings) -> None:
        self.source = source
        self.keys = {
            "source": str(settings.source or "source"),
            "target": str(settings.target or "target"),
        }
        self.numbers: dict[Hashable, int] = {}  # as the nodes are first named
        self.declared, self.ends = array("I"), array("I")
        self.node_data, self.edge_data = Collector(), Collector()
        self.edge_keys: list[Any] = []

    def number(self, node: Any) -> int:
        return self.numbers.setdefault(_hashable(node), len(self.numbers))

    def add_nodes(self, records: Iterable[dict[str, Any]]) -> None:
        for record in records:
            self.declared.append(self.number(record.pop("id", len(self.declared))))
            self.node_data.add(record)

    def add_edges(self, records: Iterable[dict[str, Any]]) -> None:
        for record in records:
            for key in self.keys.values():
                if key not in record:
                    raise self.source.error(
                        None,
                        f"edge {len(self.edge_keys):,} has no {key!r} among {[*record]}; "
                        "pass `source` and `target`",
                    )
                self.ends.append(self.number(record.pop(key)))
            self.edge_keys.append(record.pop("key", None))
            self.edge_data.add(record)

    def parsed(self, others: dict[str, Any]) -> Parsed | None:
        """None if nodes or edges come twice, or only some have keys."""
        if None in self.numbers:
            raise ValueError("null cannot be a node")
        nodes, declared = (
            from_list([*self.numbers]),
            np.asarray(self.declared, np.int64),
        )
        order = np.append(
            declared, np.delete(np.arange(len(self.numbers), dtype=np.int64), declared)
        )
        if len(order) > len(self.numbers):
            return None
        places = np.argsort(order).astype(np.uint32)[np.asarray(self.ends, np.int64)]
        nodes, rest = nodes.thinned(order), nodes.thinned(order[len(declared) :])
        if len(declared) and len(rest.array):
            by_position = rest.kind is int and (places >= len(declared)).all()
            if (
                by_position
                and rest.array.min() >= 0
                and rest.array.max() < len(declared)
            ):
                self.source.assume(
                    None, "its edges are taken to name nodes by position"
                )
                places = rest.array.astype(np.uint32)[places - len(declared)]
                nodes = nodes.thinned(slice(len(declared)))
            else:
                self.source.assume(
                    None,
                    f"{len(rest.array):,} of the edges' nodes, such as "
                    f"{rest.tolist()[0]!r}, are not in its list of nodes",
                )
        ends = places[0::2].copy(), places[1::2].copy()
        directed, multigraph = (
            bool(others.get("directed")),
            others.get("multigraph", True),
        )
        keys: Any = ()
        if (blank := self.edge_keys.count(None)) < len(self.edge_keys):
            if blank or not multigraph:
                return None
            if (keys := edge_keys(ends, directed, from_list(self.edge_keys))) is None:
                return None
        return Parsed(
            nodes,
            ends,
            directed if "directed" in others else None,
            self.node_data.groups(),
            self.edge_data.groups(),
            multigraph=bool(multigraph),
            edge_keys=keys,
            graph_data=dict(others.get("graph", {})),
        )


DRIVERS = [
    Driver(
        "node_link", "Node-link JSON", "", read_node_link, "NetworkX's graph",
        opening=JSON + r'"(multigraph"|(nodes|links|edges)"\s*:\s*\[)',
        aliases="node-link",
    )
]  # fmt: skip
