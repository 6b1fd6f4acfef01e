"""Parse GraphML into arrays, a few elements at a time, with the result of NetworkX's reader."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

import networkx as nx
import numpy as np

from nx_succinct._memory import release
from nx_succinct._networkx import GraphMLReader
from nx_succinct.columns.choose import from_list
from nx_succinct.columns.excerpts import Excerpt, Source
from nx_succinct.columns.groups import Group, from_columns, moved, stable_order
from nx_succinct.compression.arrays import Ids
from nx_succinct.readwrite.parsed import Parsed
from nx_succinct.records.compiled import Collector
from nx_succinct.records.spool import Spool

__all__ = ["NAMESPACE", "Unusual", "parse_graphml_chunks"]

NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
GRAPH, KEY, NODE, EDGE, DATA, PORT, HYPEREDGE = (
    f"{{{NAMESPACE}}}{name}"
    for name in ("graph", "key", "node", "edge", "data", "port", "hyperedge")
)
TAGS_AT_ONCE = 200
# An edge's id waits under this key, until it is known whether this is a multigraph.
ID = None


class Unusual(Exception):
    """The document is left to NetworkX. `omission` is what that will leave out."""

    def __init__(self, omission: str | None = None) -> None:
        self.omission = omission


def parse_graphml_chunks(
    chunks: Iterable[Any],
    node_type: Callable[[Any], Hashable],
    key_type: Callable[[str], Hashable],
    multigraph: bool,
) -> Parsed:
    graph = None
    for root, element, children in _children(iter(chunks)):
        graph = graph or _Graph(root, element, node_type)
        if element is not graph.element:
            raise Unusual("graphs after the first")
        graph.add(children)
    if graph is None or len(root.findall(KEY)) != graph.key_count:
        raise Unusual
    return graph.parsed(key_type, multigraph)


def _children(
    chunks: Iterator[Any],
) -> Iterator[tuple[Element, Element, list[Element]]]:
    """Take each graph's children out of the tree, as soon as they are whole."""
    builder = TreeBuilder()
    document = builder.start(
        "document", {}
    )  # it shows the root while that is being built
    parser, first = XMLParser(target=builder), next(chunks, b"")
    if isinstance(first, bytes):
        first = first.replace(
            b"<graphml>", f'<graphml xmlns="{NAMESPACE}">'.encode(), 1
        )
    for chunk in chain(_slices(chain([first], chunks)), [None]):
        if chunk is None:
            parser.close()
        else:
            parser.feed(chunk)
        for graph in document.findall(f"*/{GRAPH}"):
            children = graph[: None if chunk is None else -1]
            del graph[: len(children)]
            yield document[0], graph, children


def _slices(chunks: Iterator[Any]) -> Iterator[Any]:
    """With few elements alive at a time, the garbage collector never starts."""
    for chunk in chunks:
        tags = chunk.count("<" if isinstance(chunk, str) else b"<")
        step = len(chunk) // (1 + tags // TAGS_AT_ONCE) + 1
        yield from (chunk[at : at + step] for at in range(0, len(chunk), step))


class _Graph:
    def __init__(
        self, root: Element, element: Element, node_type: Callable[[Any], Hashable]
    ) -> None:
        self.element, self.node_type, self.key_count = (
            element,
            node_type,
            len(root.findall(KEY)),
        )
        self.reader = GraphMLReader(force_multigraph=True)
        self.keys, self.defaults = self.reader.find_graphml_keys(root)
        truths = self.reader.convert_bool
        self.converters = {
            name: (
                key["name"],
                (lambda text: truths[text.lower()])
                if key["type"] is bool
                else key["type"],
            )
            for name, key in self.keys.items()
        }
        self.directed = element.get("edgedefault") == "directed"
        self.own = Element(GRAPH)  # has the graph's data
        self.numbers: dict[Hashable, int] = {}  # as the nodes are first named
        self.declared, self.ends = array("I"), array("I")
        self.node_data, self.edge_data = Collector(), Spool()

    def add(self, children: list[Element]) -> None:
        numbers, node_type, records = self.numbers, self.node_type, []
        contrary = "false" if self.directed else "true"
        for child in children:
            tag = child.tag
            if tag == EDGE:
                if child.get("directed") == contrary:
                    kind = "directed" if self.directed else "undirected"
                    raise nx.NetworkXError(
                        f"directed={contrary} edge found in {kind} graph."
                    )
                for end in (child.get("source"), child.get("target")):
                    self.ends.append(numbers.setdefault(node_type(end), len(numbers)))
                records.append(record := self.record(child))
                if name := child.get("id"):
                    record[ID] = name
            elif tag == NODE:
                self.declared.append(
                    numbers.setdefault(node_type(child.get("id")), len(numbers))
                )
                self.node_data.add(self.record(child))
            elif tag == DATA:
                self.own.append(child)
            elif tag == HYPEREDGE:
                raise nx.NetworkXError("GraphML reader doesn't support hyperedges")
        self.edge_data.extend(records)

    def record(self, element: Element) -> Any:
        record = {}
        for child in element:
            converter = self.converters.get(child.get("key"))
            if converter is None or len(child) or child.tag != DATA:
                return self.any_record(element)
            text = child.text
            record[converter[0]] = "" if text is None else converter[1](text)
        return record

    def any_record(self, element: Element) -> Any:
        if element.find(GRAPH) is not None:
            raise Unusual(
                None if element.get("yfiles.foldertype") == "group" else "nested graphs"
            )
        if element.find(PORT) is not None:
            raise Unusual
        return self.reader.decode_data_elements(self.keys, element)

    def parsed(self, key_type: Callable[[str], Hashable], multigraph: bool) -> Parsed:
        graph_data = dict(
            self.reader.make_graph(self.own, self.keys, self.defaults).graph
        )
        declared, count = np.asarray(self.declared, np.uint32), len(self.numbers)
        undeclared = np.ones(count, bool)
        undeclared[declared] = False
        order = np.concatenate([declared, np.flatnonzero(undeclared)], dtype=np.int64)
        if len(order) > count or None in self.numbers:
            raise Unusual
        nodes = from_list(list(self.numbers)).take(order)
        positions = np.empty(count, np.uint32)
        positions[order] = np.arange(count, dtype=np.int64)
        u, v = (positions[np.asarray(self.ends, np.uint32)[j::2]] for j in (0, 1))
        node_data, records = self.node_data.groups(), self.edge_data.excerpt()
        del self.numbers, self.ends, self.node_data
        release(len(u))

        low, high = (u, v) if self.directed else (np.minimum(u, v), np.maximum(u, v))
        parallel = _parallel(low, high)
        multigraph = bool(multigraph or parallel)
        keys: tuple[Group, ...] = ()
        if multigraph:
            keys = _edge_keys(records, parallel, key_type)
            layouts = [
                tuple(s for s in layout if s.key is not ID)
                for layout in records.layouts
            ]
        else:  # NetworkX copies a multigraph, node by node
            rows = stable_order(low)
            u, v, records = low[rows], high[rows], records.take(rows)
            for source in chain(*records.layouts):
                source.key = "id" if source.key is ID else source.key
            layouts = [
                tuple({s.key: s for s in layout}.values()) for layout in records.layouts
            ]
        return Parsed(
            nodes,
            (u, v),
            self.directed,
            node_data,
            [],
            multigraph=multigraph,
            edge_keys=keys,
            edge_records=records._replace(layouts=layouts) if any(layouts) else None,
            graph_data=graph_data,
        )


def _parallel(low: Ids, high: Ids) -> list[tuple[int, int]]:
    """Each edge that has the same ends as another, after the first of those, in order."""
    pairs = low.astype(np.int64) << 32 | high
    order = np.argsort(pairs, kind="stable")
    pairs.sort()
    same = pairs[1:] == pairs[:-1]
    at = (
        np.flatnonzero(np.append(same, False) | np.append(False, same))
        if same.any()
        else order[:0]
    )
    return list(
        zip(
            order[np.searchsorted(pairs, pairs[at])].tolist(),
            order[at].tolist(),
            strict=True,
        )
    )


def _edge_keys(
    records: Excerpt,
    parallel: list[tuple[int, int]],
    key_type: Callable[[str], Hashable],
) -> tuple[Group, ...]:
    """The keys that are not 0, 1, 2... in turn: ids, or else the attribute "key"."""

    def source_of(layout: tuple[Source, ...]) -> tuple[Source, ...]:
        return tuple(source for source in layout if source.key in (ID, "key"))[-1:]

    keys = np.full(len(records.items), None)
    for names, items, [values] in records._replace(
        layouts=[*map(source_of, records.layouts)]
    ).groups():
        found = values.tolist()
        for j, text in enumerate(found if names == (ID,) else ()):
            with suppress(ValueError):
                found[j] = key_type(text)
        keys[items] = np.fromiter(found, object, len(found))
    places = np.zeros(len(keys), np.int64)
    taken: set[Hashable] = set()
    for first, row in parallel:
        if row == first:
            taken.clear()
        places[row] = free = len(taken)
        while keys[row] is None and free in taken:
            free += 1
        keys[row] = free if keys[row] is None else keys[row]
        if keys[row] in taken:  # it is the same edge again
            raise Unusual
        taken.add(keys[row])
    usual = (
        key is None or (type(key) is int and key == place)
        for key, place in zip(keys, places.tolist(), strict=True)
    )
    rows = np.flatnonzero(~np.fromiter(usual, bool, len(keys)))
    return tuple(
        moved(from_columns({None: from_list(keys[rows].tolist())}, len(rows)), rows)
    )
