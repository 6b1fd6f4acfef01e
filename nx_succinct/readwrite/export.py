"""Write a graph in a format that other programs read."""

import contextlib
import os
import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import networkx as nx
import numpy as np

from nx_succinct._progress import progress_bar
from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.readwrite.atomic import replacing
from nx_succinct.readwrite.cells import GUARD
from nx_succinct.readwrite.edgelist import TEXT_NODES
from nx_succinct.readwrite.errors import Location
from nx_succinct.readwrite.names import name_comments
from nx_succinct.readwrite.source import COMPRESSIONS

__all__ = ["WRITERS", "export"]

Texts = Iterator[str]

SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".graph": "metis",
    ".metis": "metis",
    ".mtx": "mtx",
    ".graphml": "graphml",
    **dict.fromkeys([".txt", ".edges", ".edgelist", ".el"], "edgelist"),
}
ENDS = [("source", "target"), ("node1", "node2"), ("source_node_id", "target_node_id")]
NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def export(
    S: SuccinctGraph, path: Location, format: str | None, progress: bool
) -> None:
    """What the format has no place for is left out, with a warning."""
    suffixes = [suffix.lower() for suffix in Path(path).suffixes] or [""]
    packer = COMPRESSIONS[suffixes.pop()][1] if suffixes[-1] in COMPRESSIONS else None
    format = format or SUFFIXES.get("".join(suffixes[-1:]))
    if format not in WRITERS:
        raise ValueError(
            f"the name {os.fspath(path)!r} tells no format; pass `format` as one of "
            + ", ".join(WRITERS)
        )
    _check_names(S)
    if S._embedded:
        warnings.warn("the format has no place for the rotations", stacklevel=2)
        S = S.to_undirected()
    if S.is_multigraph() and format != "graphml":
        parallel_edges = (
            keydict for row in S._adj.values() for keydict in row.values()
        )
        if any(
            list(keydict) != list(range(len(keydict))) for keydict in parallel_edges
        ):
            warnings.warn("the format has no place for the edges' keys", stacklevel=2)
    lines = len(S) if format == "metis" else S.size() + len(S) * (format == "graphml")
    with (
        replacing(path) as raw,
        packer.open(raw, "wb") if packer else contextlib.nullcontext(raw) as file,
        progress_bar(progress, "writing", lines) as report,
    ):
        texts, done = WRITERS[format](S), 0
        while block := list(islice(texts, 10_000)):
            file.write("".join(block).encode())
            done += len(block)
            report(min(done, lines))


def _check_names(S: SuccinctGraph) -> None:
    if len(set(map(type, S))) > 1:
        seen: dict[str, Hashable] = {}
        for node in S:
            if seen.setdefault(str(node), node) is not node:
                raise ValueError(
                    f"the nodes {seen[str(node)]!r} and {node!r} would be the same as text"
                )


def _left_out(what: str, names: Iterable[Any]) -> None:
    if listed := ", ".join(sorted(map(repr, names))):
        warnings.warn(f"the format has no place for the {what} {listed}", stacklevel=2)


def _types(records: Iterable[Mapping[Any, Any]]) -> dict[Any, set[type]]:
    """The types that each attribute has, with NumPy's scalars as Python's."""
    types: dict[Any, set[type]] = {}
    for record in records:
        for key, value in record.items():
            types.setdefault(key, set()).add(type(_plain(value)))
    return types


def _as_text(types: Mapping[Any, set[type]]) -> None:
    odd = [key for key, kinds in types.items() if not kinds <= {bool, int, float, str}]
    if listed := ", ".join(sorted(map(repr, odd))):
        warnings.warn(f"values of {listed} are written as text", stacklevel=2)


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _edge_types(S: SuccinctGraph) -> dict[Any, set[type]]:
    return _types(data for *_, data in S.edges(data=True))


def _cell(value: Any, guarded: bool) -> str:
    value = _plain(value)
    if isinstance(value, int | float):
        return repr(value)
    text = str(value)
    if re.match(GUARD, text) and (guarded or text[0] == "'"):
        text = "'" + text
    if "\0" in text:
        raise ValueError(f"an edge list cannot hold {text!r}")
    bare = re.fullmatch(r"[^\W\d][\w.-]*", text)
    return text if bare else '"' + text.replace('"', '""') + '"'


def _edge_list(S: SuccinctGraph, delimiter: str = " ") -> Texts:
    """CSV and TSV have a header, and no comments that a spreadsheet would show."""
    types, table = _edge_types(S), delimiter != " "
    keys = list(types)
    _as_text(types)
    _left_out("node attributes", _types(S._node.values()))
    if lone := sum(degree == 0 for _, degree in S.degree):
        warnings.warn(
            f"an edge list leaves out the {lone:,} isolated nodes", stacklevel=2
        )
    ends = next(pair for pair in ENDS if not set(pair) & set(map(str, keys)))
    if "" in S:
        raise ValueError("an edge list cannot hold the node ''")
    if not table:
        yield f"# {'Directed' if S.is_directed() else 'Undirected'} graph\n"
        if any(isinstance(node, str) for node in S):
            yield TEXT_NODES + "\n"
    if table or keys not in ([], ["weight"]):
        yield (delimiter.join(_cell(key, table) for key in (*ends, *keys)) + "\n")
    for u, v, data in S.edges(data=True):
        cells = [_cell(u, table), _cell(v, table)]
        cells += [_cell(data[key], table) if key in data else "" for key in keys]
        if not table:
            while not cells[-1]:
                cells.pop()
            cells = [cell or '""' for cell in cells]
        yield delimiter.join(cells) + "\n"


def _positions(S: SuccinctGraph) -> tuple[Iterable[Any], Callable[[Any], int], Texts]:
    """The nodes in the file's order, a node's number there, and comments to name them."""
    if all(type(node) is int and 0 <= node < len(S) for node in S):
        return range(len(S)), lambda node: node + 1, iter(())
    S.compact()  # positions then have no gaps
    position = S._adj.handle.dynamic.position_of
    names = (node if type(node) is int else str(node) for node in map(_plain, S))
    return S, lambda node: position(node) + 1, name_comments(names)


def _weight_type(S: SuccinctGraph) -> type | None:
    types = _edge_types(S)
    kinds = types.pop("weight", set())
    _left_out("edge attributes", types)
    if not kinds <= {bool, int, float}:
        raise ValueError(
            "the format needs weights that are numbers; export an edge list"
        )
    if kinds and any(weight is None for *_, weight in S.edges(data="weight")):
        warnings.warn("edges without a weight are given the weight 1", stacklevel=2)
    return float if float in kinds else int if kinds else None


def _metis(S: SuccinctGraph) -> Texts:
    if S.is_directed() or S.is_multigraph() or nx.number_of_selfloops(S):
        raise ValueError(
            "METIS has no directed edges, parallel edges or self-loops; export as mtx"
        )
    kind, types = _weight_type(S), _types(S._node.values())
    if kind is float and any(w % 1 for *_, w in S.edges(data="weight", default=1)):
        raise ValueError("METIS has only whole weights; export as mtx")
    own = [key for key in ("size", "weight") if _whole_numbers(S, key)]
    _left_out("node attributes", types.keys() - own)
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


def _matrix_market(S: SuccinctGraph) -> Texts:
    kind = _weight_type(S)
    _left_out("node attributes", _types(S._node.values()))
    field = "real" if kind is float else "integer" if kind else "pattern"
    _, number, comments = _positions(S)
    symmetry = "general" if S.is_directed() else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {field} {symmetry}\n"
    yield from comments
    yield f"{len(S)} {len(S)} {S.size()}\n"
    for u, v, weight in S.edges(data="weight", default=1):
        i, j = number(u), number(v)
        if i < j and not S.is_directed():
            i, j = j, i
        yield f"{i} {j} {kind(weight)!r}\n" if kind else f"{i} {j}\n"


def _xml(value: Any) -> str:
    text = str(_plain(value))
    if NOT_XML.search(text):
        raise ValueError(f"XML cannot hold {text!r}")
    return text


def _graphml(S: SuccinctGraph) -> Texts:
    """NetworkX's writer would hold the whole document, and refuses tuples and lists."""
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    names = {bool: "boolean", int: "long", float: "double"}
    ids: dict[tuple[str, Any, str], int] = {}
    own = {
        k: v for k, v in S.graph.items() if k not in ("node_default", "edge_default")
    }
    scopes = {
        "graph": _types([own]),
        "node": _types(S._node.values()),
        "edge": _edge_types(S),
    }
    for scope, types in scopes.items():
        _as_text(types)
        for key, kinds in types.items():
            for name in sorted({names.get(kind, "string") for kind in kinds}):
                ids[scope, key, name] = len(ids)
                yield (
                    f'<key id="d{len(ids) - 1}" for="{scope}" '
                    f'attr.name={quoteattr(_xml(key))} attr.type="{name}"/>\n'
                )

    def data(scope: str, record: Mapping[Any, Any]) -> str:
        return "".join(
            f'<data key="d{ids[scope, key, names.get(type(_plain(value)), "string")]}">'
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


WRITERS: dict[str, Callable[[SuccinctGraph], Texts]] = {
    "edgelist": _edge_list,
    "csv": partial(_edge_list, delimiter=","),
    "tsv": partial(_edge_list, delimiter="\t"),
    "metis": _metis,
    "mtx": _matrix_market,
    "graphml": _graphml,
}
