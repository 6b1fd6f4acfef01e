"""METIS graphs: a header, then a line for each vertex that lists its neighbours."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from nx_succinct.classes.graph import SuccinctGraph
from nx_succinct.columns.choose import from_array
from nx_succinct.columns.groups import from_columns
from nx_succinct.compression.arrays import Ids, pair_codes
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite import data_loss
from nx_succinct.readwrite.driver import Driver, Writer, text_writer
from nx_succinct.readwrite.parsed import Parsed, Settings, numbered
from nx_succinct.readwrite.source import Source
from nx_succinct.readwrite.text.node_names import node_positions, stored_names
from nx_succinct.readwrite.text.numbers import (
    check_promise,
    check_range,
    header_counts,
    ragged,
    split_first,
    to_numbers,
)
from nx_succinct.scratch.passes import steps
from nx_succinct.scratch.shelf import Shelf, joined_arrays

__all__ = ["DRIVERS"]

AT_ONCE = 1 << 16  # entries
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def read_metis(source: Source, settings: Settings) -> Parsed:
    line, text, blocks = split_first(source.content("%#", blanks=True))
    what = "a METIS header (nodes, edges, optional format)"
    count, edges, *rest = header_counts(source, line, text.split(), 2, 4, what)
    layout, constraints = rest + [0, 1][len(rest) :]
    if layout > 111 or set(str(layout)) - {"0", "1"}:
        raise source.error(line, f"{layout} is not a METIS format code")
    sized, weighted = layout // 100, layout % 10
    leading = sized + (layout // 10 % 10) * max(constraints, 1)

    runs: list[Shelf[NDArray[Any]]] = [Shelf() for _ in range(3)]
    for lines in blocks:
        words, places, sizes = ragged(lines)
        runs[0].append(
            to_numbers(source, words, places, None if weighted or leading else int)
        )
        runs[1].append(sizes)
        runs[2].append(np.array(lines.numbers, np.int64))
    values, sizes, numbers = map(joined_arrays, runs)
    # A blank line is a vertex without neighbours, unless there are enough without it.
    if np.count_nonzero(sizes) == count:
        sizes, numbers = sizes[sizes > 0], numbers[sizes > 0]
    found = len(sizes) if sizes[count:].any() else min(len(sizes), count)
    check_promise(source, line, "nodes", count, found)
    check_size(count, len(values) // (2 << weighted), weighted * len(values) // 4)
    sizes, numbers = sizes[:count], numbers[:count]
    wrong = np.flatnonzero(
        (sizes < min(leading, 2**40)) | ((sizes - leading % 2) & weighted > 0)
    )
    if len(wrong):
        raise source.error(
            numbers[wrong[0]], f"a weight is missing for format {layout:03}"
        )

    own = (sizes.cumsum() - sizes)[:, None] + np.arange(
        leading if count else 0, dtype=np.int64
    )
    node_data = {}
    if sized and count:
        node_data["size"] = from_array(values[own[:, 0]])
    if leading > sized and count:
        weights = values[own[:, sized:]]
        node_data["weight"] = from_array(weights[:, 0] if constraints < 2 else weights)
    values = np.delete(values, own.ravel()) if own.size else values
    sources = np.arange(count, dtype=np.uint32).repeat(
        (sizes - own.shape[1]) >> weighted
    )
    targets = _vertices(source, values[:: 1 + weighted], sources, numbers)
    weights = values[1::2] if weighted else np.zeros(len(targets), np.int8)
    del values
    if _imbalance(sources, targets, weights):
        _check_mirrored(source, sources, targets, weights, numbers)
    once = sources <= targets
    if len(sources) != 2 * edges:
        check_promise(source, line, "edges", edges, int(once.sum()))
    edge_data = {"weight": from_array(weights[once])} if weighted else {}
    return Parsed(
        stored_names(source, count) or numbered(count, settings),
        (sources[once], targets[once]),
        False,
        from_columns(node_data, count),
        from_columns(edge_data, int(once.sum())),
        symmetric=True,
    )


def _vertices(
    source: Source, words: NDArray[Any], sources: Ids, lines: NDArray[np.int64]
) -> Ids:
    """The neighbours, numbered from 0. `lines` has each vertex's line."""
    targets = np.empty(len(words), np.uint32)
    for first, stop in steps(len(words), AT_ONCE):
        ids, places = words[first:stop], lines[sources[first:stop]]
        if ids.dtype.kind == "f":
            ids = to_numbers(source, [f"{x:.17g}" for x in ids.tolist()], places, int)
        check_range(source, ids, places, 1, len(lines))
        targets[first:stop] = ids - 1
    return targets


def _imbalance(sources: Ids, targets: Ids, weights: NDArray[Any]) -> int:
    """A sum of hashes, which is 0 if each edge is listed alike at both ends."""
    total = 0
    for first, stop in steps(len(sources), AT_ONCE):
        u, v = sources[first:stop], targets[first:stop]
        bits = (
            weights[first:stop]
            .astype(np.result_type(weights, np.int64))
            .view(np.uint64)
        )
        total += _hash_sum(u, v, bits) - _hash_sum(v, u, bits)
    return total % 2**64


def _hash_sum(*columns: NDArray[Any]) -> int:
    mixed = np.zeros(len(columns[0]), np.uint64)
    for column in (*columns, columns[0]):
        mixed = (mixed + column) * GOLDEN
        mixed ^= mixed >> np.uint64(31)
    return int(mixed.sum())


def _check_mirrored(
    source: Source,
    sources: Ids,
    targets: Ids,
    weights: NDArray[Any],
    lines: NDArray[np.int64],
) -> None:
    """Each edge is listed at both ends, with the same weight."""
    pairs = pair_codes((sources, targets), False)
    order = np.lexsort((weights, pairs))
    pairs, weights = pairs[order], weights[order]
    balance = np.sign(targets[order].astype(np.int64) - sources[order]).cumsum()
    closes = np.append((pairs[1:] != pairs[:-1]) | (weights[1:] != weights[:-1]), True)
    wrong = np.flatnonzero(closes & (balance != 0))
    if len(wrong):
        u, v = sources[order[wrong[0]]], targets[order[wrong[0]]]
        raise source.error(
            lines[u],
            f"the edge from {u + 1} to {v + 1} is not listed alike on line {lines[v]}",
        )


def _lines(S: SuccinctGraph) -> Iterator[str]:
    if S.is_directed() or S.is_multigraph() or nx.number_of_selfloops(S):
        raise ValueError(
            "METIS has no directed edges, parallel edges or self-loops; export as mtx"
        )
    kind, types = data_loss.weight_type(S), data_loss.types_of(S._node.values())
    if kind is float and any(w % 1 for *_, w in S.edges(data="weight", default=1)):
        raise ValueError("METIS has only whole weights; export as mtx")
    own = [key for key in ("size", "weight") if _whole_numbers(S, key)]
    data_loss.left_out("node attributes", types.keys() - own)
    nodes, number, comments = node_positions(S)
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


DRIVERS = [
    Driver(
        "metis", "METIS", "graph metis", read_metis,
        "Nodes from 0, with `size` and `weight`. Edges have `weight`",
        aliases="chaco",
        writers=(Writer("metis", "graph metis", text_writer(_lines), len),),
    )
]  # fmt: skip
