"""NetworkX's lattices, made as arrays: the same nodes and edges in the same order."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils import flatten
from numpy.typing import NDArray

from nx_succinct._networkx import in_place
from nx_succinct.algorithms.minors.contraction import contracted_nodes
from nx_succinct.algorithms.registry import native
from nx_succinct.classes.graph import CLASSES, SuccinctGraph, compacted
from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.columns.groups import from_columns
from nx_succinct.compression.arrays import Ends, edge_arrays
from nx_succinct.compression.limits import check_size
from nx_succinct.compression.options import Options
from nx_succinct.convert.assembly import assemble
from nx_succinct.convert.creating import filled, kind_of
from nx_succinct.convert.graphs import from_networkx
from nx_succinct.store.lists import first_appearance, from_pairs

__all__ = [
    "grid_2d_graph",
    "grid_graph",
    "hexagonal_lattice_graph",
    "hypercube_graph",
    "triangular_lattice_graph",
]

Codes = NDArray[np.integer]
Kind = tuple[bool, bool]

FEW_NODES = 200  # fewer are added one by one, and stay uncompressed


def _pairs(*blocks: tuple[Codes, Codes]) -> Ends:
    u, v = (np.concatenate([b[j].ravel() for b in blocks]) for j in (0, 1))
    return u.astype(np.uint32, copy=False), v.astype(np.uint32, copy=False)


def _grid(*shape: int) -> NDArray[np.uint32]:
    check_size(math.prod(shape), 2 * math.prod(shape))
    return np.arange(math.prod(shape), dtype=np.uint32).reshape(shape)


def _as_iterated(count: int, ends: Ends, directed: bool) -> Ends:
    """The edges as ``G.edges`` would list them."""
    rows = from_pairs(count, *ends, not directed)
    sources = rows.sources()
    once = slice(None) if directed else sources <= rows.targets
    return sources[once], rows.targets[once]


def _axis(size_or_nodes: Any) -> Sequence[Any] | None:
    """The nodes along an axis, or None if NetworkX is left to make sense of them."""
    if isinstance(size_or_nodes, int | np.integer):
        return range(size_or_nodes) if size_or_nodes >= 0 else None
    with suppress(TypeError):
        nodes = (
            size_or_nodes if isinstance(size_or_nodes, range) else tuple(size_or_nodes)
        )
        return nodes if len(set(nodes)) == len(nodes) and None not in nodes else None
    return None


def _product(axes: Sequence[Sequence[Any]]) -> Values:
    if all(isinstance(axis, range) for axis in axes):
        places = np.meshgrid(*map(np.array, axes), indexing="ij", copy=False)
        return Values(tuple, np.stack(places, axis=-1).reshape(-1, len(axes)))
    return from_list(list(itertools.product(*axes)))


def _by_networkx(
    name: str, kind: Kind | None, create_using: Any, *args: Any
) -> nx.Graph:
    """NetworkX's own code, filling a succinct graph unless it is told which."""
    G = in_place(name)(*args, create_using if kind is None else CLASSES[kind])
    return compacted(G, G)


def _reiterable(given: Any) -> Any:
    return tuple(given) if isinstance(given, Iterator) else given


@native()
def grid_2d_graph(
    m: Any, n: Any, periodic: Any = False, create_using: Any = None
) -> nx.Graph:
    """Return the grid of m rows and n columns, as NetworkX does."""
    m, n, periodic = map(_reiterable, (m, n, periodic))
    kind, rows, columns = kind_of(create_using), _axis(m), _axis(n)
    if (
        kind is None
        or all(kind)
        or not (rows and columns)
        or len(rows) * len(columns) < FEW_NODES
    ):
        return _by_networkx("grid_2d_graph", kind, create_using, m, n, periodic)
    at = _grid(len(rows), len(columns))
    wraps = periodic if isinstance(periodic, Iterable) else (periodic, periodic)
    wrap_rows, wrap_columns = wraps
    blocks = [(at[1:], at[:-1]), (at[:, 1:], at[:, :-1])]
    blocks += [(at[0], at[-1])] if wrap_rows and len(rows) > 2 else []
    blocks += [(at[:, 0], at[:, -1])] if wrap_columns and len(columns) > 2 else []
    ends = _pairs(*blocks)
    if kind[0]:
        ends = _pairs(ends, _as_iterated(at.size, ends, True)[::-1])
    return filled(kind, _product([rows, columns]), ends, [])


@native()
def grid_graph(dim: Sequence[Any], periodic: Any = False) -> nx.Graph:
    """Return the grid of any dimension, as NetworkX does."""
    dim, periodic = dim and list(map(_reiterable, dim)), _reiterable(periodic)
    axes = [axis for axis in map(_axis, dim or ()) if axis is not None]
    wraps = list(periodic) if isinstance(periodic, Iterable) else [periodic] * len(axes)
    if not axes or len(axes) < len(dim) or len(wraps) < len(dim):
        return from_networkx(in_place("grid_graph")(dim, periodic))
    count, ends = 1, _pairs((np.empty(0, np.uint32),) * 2)
    for axis, wrap in zip(axes, wraps, strict=False):
        at, steps = _grid(len(axis), count), np.arange(len(axis), dtype=np.uint32)
        line = (steps, np.roll(steps, -1)) if wrap else (steps[:-1], steps[1:])
        u, v = _as_iterated(len(axis), _pairs(line), False)
        # The product: each new edge for every old node, then the old edges for every new.
        product = _pairs((at[u], at[v]), (at[:, ends[0]], at[:, ends[1]]))
        count, ends = at.size, _as_iterated(at.size, product, False)
    nodes = _product(axes[::-1]) if len(axes) > 1 else from_list(axes[0])
    if nodes.array.dtype == object:
        if len(axes) > 1:
            nodes = from_list([flatten(node) for node in nodes.tolist()])
        else:
            nodes = from_list([*map(flatten, axes[0])])
        if len(set(nodes.tolist())) < count:
            return from_networkx(in_place("grid_graph")(dim, periodic))
    return filled((False, False), nodes, ends, [])


@native()
def hypercube_graph(n: int) -> nx.Graph:
    """Return the hypercube of n dimensions, as NetworkX does."""
    return grid_graph(n * [2])


def _lattice(
    kind: Kind,
    at: Codes,
    ends: Ends,
    dropped: list[int],
    position: Callable[[Codes, Codes], tuple[Any, Any]] | None,
) -> SuccinctGraph:
    """Nodes (i, j) as they first appear in `ends`, which hold ``at[i, j]``."""
    codes = first_appearance(at.size, *ends)
    kept = ~np.isin(codes, dropped)
    places, whole = (kept.cumsum() - 1).astype(np.uint32), kept[ends[0]] & kept[ends[1]]
    i, j = np.divmod(codes[kept].astype(np.int64), at.shape[1])
    columns = {"pos": from_array(np.column_stack(position(i, j)))} if position else {}
    arrays = edge_arrays(
        Values(tuple, np.column_stack([i, j])),
        (places[ends[0][whole]], places[ends[1][whole]]),
        *kind,
        from_columns(columns, len(i)),
        [],
    )
    return assemble(arrays, Options())


def _height(i: Codes, j: Codes, periodic: Any) -> NDArray[np.float64]:
    return math.sqrt(3) / 2 * j + (0.01 * i * i if periodic else 0)


def _glued(G: nx.Graph, pairs: Iterable[tuple[Any, Any]]) -> nx.Graph:
    for u, v in pairs:
        G = contracted_nodes(G, u, v, store_contraction_as=None)
    return G


def _whole(*numbers: Any) -> bool:
    """Narrower integers overflow, in ways that are left to NetworkX."""
    return all(isinstance(number, int | np.int64) and number > 0 for number in numbers)


@native()
def triangular_lattice_graph(
    m: int,
    n: int,
    periodic: Any = False,
    with_positions: bool = True,
    create_using: Any = None,
) -> nx.Graph:
    """Return the lattice of m rows and n columns of triangles, as NetworkX does."""
    kind = kind_of(create_using)
    if (
        kind is None
        or not _whole(m, n)
        or m * n < FEW_NODES
        or (periodic and (m < 3 or n < 5))
    ):
        args = m, n, periodic, with_positions
        return _by_networkx("triangular_lattice_graph", kind, create_using, *args)
    last = (n + 1) // 2
    at = _grid(last + 1, m + 1)
    row = at.T
    ends = _pairs(
        (row[:, :-1], row[:, 1:]),
        (row[:-1], row[1:]),
        (row[1:m:2, :-1], row[2::2, 1:]),
        (row[:m:2, 1:], row[1::2, :-1]),
    )

    def position(i: Codes, j: Codes) -> tuple[Any, Any]:
        return 0.5 * (j % 2) + i, _height(i, j, periodic)

    dropped = at[last, 1::2].tolist() if periodic is not True and n % 2 else []
    G = _lattice(kind, at, ends, dropped, position if with_positions else None)
    if periodic is not True:
        return G
    seams = [((i, 0), (i, m)) for i in range(last + 1)] + [
        ((0, j), (last, j)) for j in range(m)
    ]
    return compacted(_glued(G, seams), G)


@native()
def hexagonal_lattice_graph(
    m: int,
    n: int,
    periodic: Any = False,
    with_positions: bool = True,
    create_using: Any = None,
) -> nx.Graph:
    """Return the lattice of m rows and n columns of hexagons, as NetworkX does."""
    kind = kind_of(create_using)
    if (
        kind is None
        or not _whole(m, n)
        or m * n < FEW_NODES
        or (periodic and (m < 2 or n % 2))
    ):
        args = m, n, periodic, with_positions
        return _by_networkx("hexagonal_lattice_graph", kind, create_using, *args)
    top = 2 * m
    at = _grid(n + 1, top + 2)
    across = (
        np.add.outer(np.arange(n, dtype=np.int64), np.arange(top + 2, dtype=np.int64))
        % 2
        == 0
    )
    ends = _pairs((at[:, :-1], at[:, 1:]), (at[:-1][across], at[1:][across]))

    def position(i: Codes, j: Codes) -> tuple[Any, Any]:
        return 0.5 + i + i // 2 + j % 2 * (i % 2 - 0.5), _height(i, j, periodic)

    corners = [at[0, top + 1], at[n, (top + 1) * (n % 2)]]
    S = _lattice(kind, at, ends, corners, position if with_positions else None)
    if not periodic:
        return S
    seams = [((i, 0), (i, top)) for i in range(n)]
    seams += [((i, 1), (i, top + 1)) for i in range(1, n + 1)]
    G = _glued(S, seams + [((0, j), (n, j)) for j in range(1, top)])
    G.remove_node((n, top))
    return compacted(G, S)
