"""The lines of each text format that `export` writes."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import networkx as nx
import numpy as np

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite import losses
from nx_succinct.readwrite.cells import INTEGER
from nx_succinct.readwrite.graphml import INTEGER_NODES, MULTIGRAPH
from nx_succinct.readwrite.graphml_stream import NAMESPACE
from nx_succinct.readwrite.losses import plain
from nx_succinct.readwrite.names import name_comments
from nx_succinct.readwrite.verbatim import ABSENT, field, opening

__all__ = ["Texts", "edge_list", "graphml", "matrix_market", "metis"]

Texts = Iterator[str]

NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def edge_list(S: SuccinctGraph, delimiter: str = " ") -> Texts:
    """CSV and TSV have a header, and no comments that a spreadsheet would show."""
    types, table = losses.edge_table(S), delimiter != " "
    losses.values_as_text(types)
    losses.nodes_as_text(S, losses.SCALARS)
    keys, absent = list(types), "" if table else ABSENT
    # Without a header, NetworkX's readers take the file as it is.
    weighted = keys == ["weight"] and types["weight"] <= {int, float}
    bare = not keys or (weighted and all(data for *_, data in S.edges(data=True)))
    names = None if bare and not table else [*map(str, keys)]
    yield from opening(names, delimiter, S.is_directed(), S.is_multigraph())
    for u, v, data in S.edges(data=True):
        cells = [field(plain(u), table), field(plain(v), table)]
        cells += [
            field(plain(data[key]), table) if key in data else absent for key in keys
        ]
        yield delimiter.join(cells) + "\n"


def _positions(S: SuccinctGraph) -> tuple[Iterable[Any], Callable[[Any], int], Texts]:
    """The nodes in the file's order, a node's number there, and comments to name them."""
    if all(type(node) is int and 0 <= node < len(S) for node in S):
        return range(len(S)), lambda node: node + 1, iter(())
    losses.nodes_as_text(S, {int, str})
    S.compact()  # positions then have no gaps
    position = S._adj.handle.dynamic.position_of
    names = (node if type(node) is int else str(node) for node in map(plain, S))
    return S, lambda node: position(node) + 1, name_comments(names)


def _weight_type(S: SuccinctGraph) -> type | None:
    types = losses.edge_types(S)
    kinds = types.pop("weight", set())
    losses.left_out("edge attributes", types)
    if not kinds <= {bool, int, float}:
        raise ValueError(
            "the format needs weights that are numbers; export an edge list"
        )
    if bool in kinds:
        losses.warn("weights that are truth values are written as numbers")
    if (
        int in kinds
        and float not in kinds
        and any(
            not -(2**63) <= w < 2**63 for *_, w in S.edges(data="weight", default=1)
        )
    ):
        raise ValueError(
            "the format needs weights of at most 63 bits; export an edge list"
        )
    if kinds and any(weight is None for *_, weight in S.edges(data="weight")):
        losses.warn("edges without a weight are given the weight 1")
    return float if float in kinds else int if kinds else None


def metis(S: SuccinctGraph) -> Texts:
    if S.is_directed() or S.is_multigraph() or nx.number_of_selfloops(S):
        raise ValueError(
            "METIS has no directed edges, parallel edges or self-loops; export as mtx"
        )
    kind, types = _weight_type(S), losses.types_of(S._node.values())
    if kind is float and any(w % 1 for *_, w in S.edges(data="weight", default=1)):
        raise ValueError("METIS has only whole weights; export as mtx")
    own = [key for key in ("size", "weight") if _whole_numbers(S, key)]
    losses.left_out("node attributes", types.keys() - own)
    nodes, number, comments = _positions(S)
    yield from comments
    code = (
        f" {'size' in own:d}{'weight' in own:d}{kind is not None:d}"
        if own or kind
        else ""
    )
    several = np.size(S.nodes[next(iter(S))]["weight"]) if "weight" in own else 1
    yield f"{len(S)} {S.size()}{code}{f' {several}' if several > 1 else ''}\n"
    for node in nodes:
        words = [x for key in own for x in np.ravel(S.nodes[node][key]).tolist()]
        for other, data in S._adj[node].items():
            words += [number(other), int(data.get("weight", 1))][: 2 if kind else 1]
        yield " ".join(map(str, words)) + "\n"


def _whole_numbers(S: SuccinctGraph, key: str) -> bool:
    """Whether every node has an integer, or for its weight equally many, under a key."""
    forms = {
        tuple(map(type, value))
        if key == "weight" and type(value) is tuple
        else (type(value),)
        for _, value in S.nodes(data=key)
    }
    return len(forms) == 1 and set(forms.pop()) == {int}


def matrix_market(S: SuccinctGraph) -> Texts:
    losses.edge_keys(S)
    kind = _weight_type(S)
    losses.left_out("node attributes", losses.types_of(S._node.values()))
    numbers = "real" if kind is float else "integer" if kind else "pattern"
    _, number, comments = _positions(S)
    symmetry = "general" if S.is_directed() else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {numbers} {symmetry}\n"
    yield from comments
    yield f"{len(S)} {len(S)} {S.size()}\n"
    for u, v, weight in S.edges(data="weight", default=1):
        i, j = number(u), number(v)
        if i < j and not S.is_directed():
            i, j = j, i
        yield f"{i} {j} {kind(weight)!r}\n" if kind else f"{i} {j}\n"


def _xml(value: Any) -> str:
    text = str(plain(value))
    if NOT_XML.search(text):
        raise ValueError(f"XML cannot hold {text!r}")
    return text


def graphml(S: SuccinctGraph) -> Texts:
    """NetworkX's writer would hold the whole document, and refuses tuples and lists."""
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    kinds = {type(plain(node)) for node in S}
    numbered = int in kinds and not any(
        re.fullmatch(INTEGER, node) for node in S if isinstance(node, str)
    )
    losses.nodes_as_text(S, {int, str} if numbered else {str})
    yield f"{INTEGER_NODES}\n" * numbered + f"{MULTIGRAPH}\n" * S.is_multigraph()
    yield f'<graphml xmlns="{NAMESPACE}">\n'
    names = {bool: "boolean", int: "long", float: "double"}
    ids: dict[tuple[str, Any, str], int] = {}
    own = {
        k: v for k, v in S.graph.items() if k not in ("node_default", "edge_default")
    }
    scopes = {
        "graph": losses.types_of([own]),
        "node": losses.types_of(S._node.values()),
        "edge": losses.edge_types(S),
    }
    for scope, types in scopes.items():
        losses.values_as_text(types)
        for key, kinds in types.items():
            for name in sorted({names.get(kind, "string") for kind in kinds}):
                ids[scope, key, name] = len(ids)
                yield (
                    f'<key id="d{len(ids) - 1}" for="{scope}" '
                    f'attr.name={quoteattr(_xml(key))} attr.type="{name}"/>\n'
                )

    def data(scope: str, record: Mapping[Any, Any]) -> str:
        return "".join(
            f'<data key="d{ids[scope, key, names.get(type(plain(value)), "string")]}">'
            + escape(_xml(value), {"\r": "&#13;"})
            + "</data>"
            for key, value in record.items()
        )

    yield f'<graph edgedefault="{"" if S.is_directed() else "un"}directed">'
    yield data("graph", own) + "\n"
    for node, record in S.nodes(data=True):
        yield f"<node id={quoteattr(_xml(node))}>{data('node', record)}</node>\n"
    edges = S.edges(keys=True, data=True) if S.is_multigraph() else S.edges(data=True)
    for *edge, record in edges:
        marks = zip(("source", "target", "id"), edge, strict=False)
        opening = " ".join(f"{name}={quoteattr(_xml(value))}" for name, value in marks)
        yield f"<edge {opening}>{data('edge', record)}</edge>\n"
    yield "</graph>\n</graphml>\n"
