"""Choose how to store a graph's node names and their order."""

import math

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import elias_fano, inverse, pack, permutation
from nx_succinct.columns.choose import TYPE_NAMES, Values, from_array, from_list
from nx_succinct.columns.groups import any_column
from nx_succinct.compression.options import Options
from nx_succinct.static.compiled import MOST_PLACES, HashedKeys, IntegerKeys, Names

__all__ = ["by_rank", "name_nodes"]

# Strides of the permutation's inverse: see bits/permutation.pxi.
FAST, LEAN, LEANEST = 1, 5, 16


def name_nodes(nodes: Values, vertices: NDArray[np.uint32], options: Options) -> Names:
    """Name id i after ``nodes[vertices[i]]``; the nodes are in iteration order."""
    count = len(vertices)
    stride = FAST if options.optimize == "balanced" else LEANEST
    if options.relabel or not count:
        own = IntegerKeys(count, "int", False, (0,), (max(count - 1, 0),), None)
        keeps = options.keep_order and not _ascending(vertices)
        ranks = permutation(vertices, stride) if keeps else None
        return Names(own, ranks, None, False, keeps)

    found = _integer_keys(nodes)
    if found is None:
        if not options.keep_order or _ascending(vertices):
            return Names(_hashed(nodes.take(vertices)), None, None, False, False)
        return Names(_hashed(nodes), permutation(vertices, stride), None, True, True)

    keys, rank = found
    if _ascending(vertices if rank is None else rank[vertices]):
        keeps = options.keep_order and rank is not None
        sequence = pack(inverse(vertices)) if keeps else None
        return Names(keys, None, sequence, False, False)
    if rank is None:
        ranks = permutation(vertices, stride)
        return Names(keys, ranks, None, True, options.keep_order)
    if not options.keep_order:
        return Names(keys, permutation(rank[vertices], stride), None, True, False)
    # The order is a third table of that size, which a leaner inverse makes up for.
    ranks = permutation(rank[vertices], max(stride, LEAN))
    return Names(keys, ranks, pack(inverse(vertices)), True, False)


def by_rank(nodes: Values, options: Options) -> NDArray[np.uint32]:
    """The vertices for which `name_nodes` needs no permutation."""
    found = None if options.relabel else _integer_keys(nodes)
    if found is None or found[1] is None:
        return np.arange(len(nodes.array), dtype=np.uint32)
    return inverse(found[1])


def _ascending(values: NDArray[np.uint32]) -> bool:
    return not (values[1:] < values[:-1]).any()


def _hashed(nodes: Values) -> HashedKeys:
    keys = HashedKeys(any_column(nodes))
    keys.index()
    return keys


def _integer_keys(
    nodes: Values,
) -> tuple[IntegerKeys, NDArray[np.uint32] | None] | None:
    """Sorted keys, and each node's rank unless that is its position."""
    places = [nodes]
    if nodes.array.ndim == 2 and 0 < nodes.array.shape[1] <= MOST_PLACES:
        places = [from_array(place) for place in nodes.array.T]
    elif nodes.kind is tuple:
        rows = nodes.tolist()
        if len(set(map(len, rows))) != 1 or not 0 < len(rows[0]) <= MOST_PLACES:
            return None
        places = [from_list(place) for place in zip(*rows, strict=True)]
    kind = places[0].kind
    if kind is bool or not issubclass(kind, int | np.integer):
        return None
    if any(place.kind is not kind for place in places):
        return None
    lows = tuple(int(place.array.min()) for place in places)
    spans = tuple(int(p.array.max()) - low for p, low in zip(places, lows, strict=True))
    if nodes.kind is tuple and math.prod(span + 1 for span in spans) >= 2**63:
        return None
    codes = (places[0].array - lows[0]).view(np.uint64)
    for place, low, span in zip(places[1:], lows[1:], spans[1:], strict=True):
        codes = codes * np.uint64(span + 1) + (place.array - low).view(np.uint64)

    rank = None
    dense = int(codes.max()) == len(codes) - 1
    if (codes[1:] < codes[:-1]).any():
        if dense:
            rank = codes.astype(np.uint32)
        else:
            order = np.argsort(codes)
            rank, codes = inverse(order), codes[order]
    listed = None if dense else elias_fano(codes)
    tuples = nodes.kind is tuple
    return IntegerKeys(len(codes), TYPE_NAMES[kind], tuples, lows, spans, listed), rank
