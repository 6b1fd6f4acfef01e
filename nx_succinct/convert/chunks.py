"""Check the arrays that a caller gives, and join those that come in chunks."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nx_succinct._progress import progress_bar, stage
from nx_succinct.columns.choose import Values, exact_array, from_array, from_list
from nx_succinct.columns.runs import Runs
from nx_succinct.compression.limits import check_size
from nx_succinct.scratch.shelf import Shelf, joined_arrays
from nx_succinct.scratch.workspace import callers_items

__all__ = ["Chunk", "as_columns", "gather_edges"]

Attributes = Mapping[Any, ArrayLike]
Chunk = ArrayLike | tuple[ArrayLike, Attributes]
Columns = dict[Hashable, Values]
Pairs = NDArray[np.integer]


def gather_edges(
    edges: Any, attrs: Attributes | None, nodes: int | None, progress: bool
) -> tuple[Pairs, Columns]:
    """All edges as one array, and their attributes."""
    own: Columns = {}
    if _is_chunked(edges):
        with progress_bar(progress, "reading", None, " edges", "joining") as report:
            chunks = _Chunks()
            for index, chunk in enumerate(callers_items(edges)):
                try:
                    chunks.add(chunk)
                except (TypeError, ValueError) as err:
                    hint = "; single edges go in a list" * ("not (2,)" in str(err))
                    err.args = (f"chunk {index}: {err}{hint}",)
                    raise
                check_size(nodes or 0, chunks.count, chunks.count * len(chunks.runs))
                report(chunks.count)
            stage(100, 2 + 2 * len(chunks.runs))
            pairs, own = chunks.joined()
    else:
        pairs = _pairs(edges)
        check_size(nodes or 0, len(pairs))
    columns = as_columns(attrs, len(pairs), "edge")
    for key in own.keys() & columns.keys():
        raise ValueError(
            f"the attribute {key!r} is both in the chunks and in edge_attrs"
        )
    return pairs, own | columns


def _is_chunked(edges: Any) -> bool:
    if hasattr(edges, "__array__") or isinstance(
        edges, str | bytes | Mapping | memoryview
    ):
        return False
    if not isinstance(
        edges, Sequence
    ):  # NumPy has always read what has a length and items
        listed = hasattr(edges, "__len__") and hasattr(edges, "__getitem__")
        return isinstance(edges, Iterable) and not listed
    first = next((row for row in edges if not isinstance(row, list | tuple) or row), 0)
    if isinstance(first, list | tuple):
        return hasattr(first[0], "__len__") and np.ndim(first[0]) > 0
    return getattr(first, "ndim", 0) == 2


class _Chunks:
    """Copies of them, since a producer may fill one buffer again and again."""

    def __init__(self) -> None:
        self.pairs: Shelf[Pairs] = Shelf()
        self.count = self.low = self.high = 0
        self.runs: defaultdict[Hashable, Runs] = defaultdict(Runs)

    def add(self, chunk: Any) -> None:
        valued = (
            isinstance(chunk, tuple) and len(chunk) == 2 and hasattr(chunk[1], "items")
        )
        pairs = _pairs(chunk[0] if valued else chunk)
        columns = as_columns(chunk[1] if valued else None, len(pairs), "edge")
        if not len(pairs):
            return
        if self.count and columns.keys() != self.runs.keys():
            raise ValueError(
                f"it has the attributes {[*columns]}, and the first has {[*self.runs]}"
            )
        self.low, self.high = (
            min(self.low, int(pairs.min())),
            max(self.high, int(pairs.max())),
        )
        self.pairs.append(pairs.astype(self.dtype()))
        self.count += len(pairs)
        for key, values in columns.items():
            self.runs[key].append(Values(values.kind, values.array.copy()))

    def dtype(self) -> type:
        for dtype in (np.uint32, np.int64, np.uint64):
            if np.iinfo(dtype).min <= self.low and self.high <= np.iinfo(dtype).max:
                return dtype
        raise TypeError(f"no integer of 64 bits holds both {self.low} and {self.high}")

    def joined(self) -> tuple[Pairs, Columns]:
        pairs = joined_arrays(self.pairs, self.dtype()).reshape(-1, 2)
        return pairs, {key: runs.joined() for key, runs in self.runs.items()}


def _pairs(edges: ArrayLike) -> NDArray[np.integer]:
    try:
        pairs = np.asarray(edges)
    except ValueError as err:
        raise ValueError(
            "edges must have shape (m, 2); its rows differ in length"
        ) from err
    if pairs.shape in ((0,), (0, 2)):
        return np.empty((0, 2), np.int64)
    if pairs.ndim == 0:
        raise TypeError(f"edges must be an array or a list, not {type(edges).__name__}")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(f"edges must have shape (m, 2), not {pairs.shape}")
    if pairs.dtype == object and any(node is None for node in pairs.flat):
        raise ValueError("None cannot be a node")
    if pairs.dtype == object and all(type(node) is int for node in pairs.flat):
        with suppress(OverflowError):  # so a frame of pandas's nullable integers comes
            pairs = pairs.astype(np.int64)
    if pairs.dtype.kind not in "iu":
        raise TypeError(
            f"edges must hold integers of at most 64 bits, not {pairs.dtype}; "
            "from_networkx takes other nodes"
        )
    if np.ma.is_masked(edges):
        raise ValueError("edges has masked entries")
    return pairs


def as_columns(
    attrs: Mapping[Any, ArrayLike] | None, count: int, what: str
) -> dict[Hashable, Values]:
    if attrs is None:
        return {}
    if not hasattr(attrs, "items"):
        raise TypeError(
            f"{what}_attrs must be a dict of arrays, not {type(attrs).__name__}"
        )
    columns = {}
    for key, given in attrs.items():
        label = f"{what} attribute {key!r}"
        if isinstance(given, list | tuple | range):
            values = from_list(given)
        elif np.ma.is_masked(given):
            raise ValueError(f"{label} has masked entries")
        elif (array := exact_array(given)).ndim:
            values = from_array(array)
        else:
            raise TypeError(f"{label} must be an array or a list, not {given!r:.40}")
        if len(values.array) != count:
            hint = "; pass num_nodes to have isolated nodes" if what == "node" else ""
            raise ValueError(
                f"{label} has {len(values.array):,} values for {count:,} {what}s{hint}"
            )
        columns[key] = values
    return columns
