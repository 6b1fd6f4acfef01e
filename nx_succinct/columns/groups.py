"""Attributes on their way into or out of a table, as rectangular groups."""

from collections.abc import Collection, Container, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import BitVector, EliasFano, bit_vector, elias_fano, pack
from nx_succinct.columns.choose import (
    FEW,
    Values,
    column,
    containers,
    from_list,
    joined,
)
from nx_succinct.columns.compiled import (
    Column,
    Mixed,
    Objects,
    Table,
    aliased,
    kind_of,
)
from nx_succinct.columns.shapely_values import geometries
from nx_succinct.scratch.windows import IN_MEMORY, scatter, window_bytes

__all__ = [
    "MANY",
    "Group",
    "any_column",
    "attribute_column",
    "from_columns",
    "from_table",
    "item_type",
    "moved",
    "new_table",
    "presence_of",
    "shared_containers",
    "split",
    "stable_order",
    "to_table",
]

Items = NDArray[np.signedinteger]
Presence = BitVector | EliasFano | None

MANY = 1000  # items; the lists and sets of fewer are left as they are, and none are combined
SPARSE = 8  # below one item in so many, a sorted sequence beats a bit vector


class Group(NamedTuple):
    """Items that have the same keys in the same order, and their values by key."""

    keys: tuple[Hashable, ...]
    items: Items
    values: list[Values]


def item_type(count: int) -> type:
    """Indices are most of the memory that compression takes, so they are kept narrow."""
    return np.int32 if count < 2**31 else np.int64


def split(labels: NDArray[Any], count: int) -> list[Items]:
    """The indices that have each of the labels 0..count-1."""
    if count == 1:
        return [np.arange(len(labels), dtype=item_type(len(labels)))]
    labels = labels.astype(np.uint16 if count < 2**16 else np.int64)
    ends = np.bincount(labels, minlength=count).cumsum()
    if window_bytes() == IN_MEMORY:
        return np.split(np.argsort(labels, kind="stable"), ends[:-1])
    # That would take its working memory from the system, and not from scratch files.
    return np.split(stable_order(labels).astype(item_type(len(labels))), ends[:-1])


def stable_order(numbers: NDArray[Any]) -> NDArray[np.uint32]:
    """What a stable `argsort` gives for numbers below 2³², several times as fast."""
    keys = numbers.astype(np.uint64)
    keys <<= np.uint64(32)
    keys |= np.arange(len(keys), dtype=np.uint32)
    keys.sort()
    return keys.astype(np.uint32)


def moved(groups: Iterable[Group], index: NDArray[Any]) -> list[Group]:
    """The groups with item i renumbered ``index[i]``, or dropped if that is -1."""
    result = []
    for keys, items, values in groups:
        items = index[items]
        items = items.astype(item_type(items.max(initial=0)), copy=False)
        kept = items >= 0
        if not kept.all():
            items, values = items[kept], [run.take(kept) for run in values]
        if len(items):
            result.append(Group(keys, items, values))
    return result


def from_columns(
    columns: Mapping[Any, Values],
    count: int,
    missing: Mapping[Any, NDArray[np.bool_]] | None = None,
) -> list[Group]:
    """Groups for attributes that have a value for each item, unless it is `missing`.

    Items are grouped by their values' types, so that each can have its own column.
    """
    missing = missing or {}
    parts: list[Items] = (
        [np.arange(count, dtype=item_type(count))] if columns and count else []
    )
    for key, values in columns.items():
        if values.kind is not object and key not in missing:
            continue
        kinds: dict[type, int] = {}
        labels = np.zeros(count, np.int64)
        if values.kind is object:
            labels[:] = [
                kinds.setdefault(kind_of(value), len(kinds)) for value in values.array
            ]
        if key in missing:
            labels[missing[key]] = len(kinds) + 1
        parts = [
            items[rows]
            for items in parts
            for rows in split(labels[items], len(kinds) + 2)
            if len(rows)
        ]
    groups = []
    for items in parts:
        runs = {
            key: values if len(parts) == 1 else values.take(items)
            for key, values in columns.items()
            if key not in missing or not missing[key][items[0]]
        }
        typed = [
            from_list(r.tolist()) if r.kind is object else r for r in runs.values()
        ]
        groups.append(Group(tuple(runs), items, typed))
    return groups


def any_column(values: Values) -> Column:
    """The column for values whose types may differ."""
    count = len(values.array)
    if values.kind is object and count > FEW:
        groups = from_columns({None: values}, count)
        if any(group.values[0].kind is not object for group in groups):
            table = to_table(groups, count)
            assert table is not None
            return Mixed(table)
    return column(values)


def attribute_column(values: Values, count: int, kept: Container[int] | None) -> Column:
    """The column for some values in a table of `count` items. `kept` is as in `to_table`."""
    packed = containers(values, kept) if count >= MANY else None
    return packed or geometries(values) or column(values)


def shared_containers(groups: Iterable[Group], other: Any) -> set[int]:
    """The ids of the lists and sets that copying one by one would take apart."""
    runs = [run.array for g in groups for run in g.values if run.array.dtype == object]
    runs = [run for run in runs if len(run) and not isinstance(run[0], str | bytes)]
    if not any(type(run[0]) in (list, set) for run in runs):
        return set()  # none is copied
    return aliased([other, *(value for run in runs for value in run)])


def to_table(
    groups: Sequence[Group], count: int, kept: Container[int] | None = None
) -> Table | None:
    """The table of the items 0..count-1, or None if none has an attribute.

    `kept` allows lists and sets to be copied, but for those with these ids.
    """
    groups = [group for group in groups if group.keys and len(group.items)]
    if not groups:
        return None
    numbers: dict[tuple[Hashable, type, type], int] = {}
    runs: list[list[tuple[Items, Values]]] = []
    layouts: dict[tuple[int, ...], int] = {(): 0}
    layout = np.zeros(count, np.uint32)
    for keys, items, values in groups:
        members = []
        for key, run in zip(keys, values, strict=True):
            members.append(numbers.setdefault((key, type(key), run.kind), len(numbers)))
            if members[-1] == len(runs):
                runs.append([])
            runs[members[-1]].append((items, run))
        number = layouts.setdefault(tuple(members), len(layouts))
        if len(items) == count:
            layout.fill(number)
        else:
            scatter(layout, items, number)
    columns, presence = zip(*(_column(run, count, kept) for run in runs), strict=True)
    return new_table([key for key, _, _ in numbers], columns, presence, layout, layouts)


def new_table(
    keys: list[Hashable],
    columns: Iterable[Column],
    presence: Iterable[Presence],
    layout: NDArray[np.uint32],
    layouts: Collection[tuple[int, ...]],
    *sharing: Any,
) -> Table:
    """`sharing` is its combinations and which columns are combined, if any are."""
    members = [c for own in layouts for c in own]
    narrow = len(keys) <= 256 < len(members)  # a file then has a byte for each
    return Table(
        Objects(keys),
        tuple(columns),
        tuple(presence),
        pack(layout, True),
        np.cumsum([0, *map(len, layouts)], dtype=np.uint32),
        np.array(members, np.uint8 if narrow else np.uint32),
        *sharing,
    )


def presence_of(items: NDArray[Any], count: int) -> Presence:
    """That of a column which has these items, in ascending order."""
    if len(items) == count:
        return None
    if SPARSE * len(items) < count:
        return elias_fano(items)
    flags = np.zeros(count, bool)
    flags[items] = True
    return bit_vector(flags)


def _column(
    runs: list[tuple[Items, Values]], count: int, kept: Container[int] | None
) -> tuple[Column, Presence]:
    kind, array = runs[0][1]
    alike = len({run.form() for _, run in runs}) == 1
    if alike and sum(len(items) for items, _ in runs) == count:
        placed = np.empty((count, *array.shape[1:]), array.dtype)
        for items, run in runs:
            scatter(placed, items, run.array)
    else:
        items = np.concatenate([run[0] for run in runs])
        kind, array = joined([run[1] for run in runs])
        order = np.argsort(items)
        placed = array[order]
    values = attribute_column(Values(kind, placed), count, kept)
    return values, None if len(placed) == count else presence_of(items[order], count)


def _by_layout(table: Table) -> list[Items]:
    layouts = len(table.starts) - 1
    if table.count and table.layout.constant:
        none, everything = (
            np.empty(0, np.int32),
            split(np.empty(table.count, bool), 1)[0],
        )
        return [everything if j == table.layout[0] else none for j in range(layouts)]
    return split(table.layout.unpack(), layouts)


def from_table(table: Table | None) -> list[Group]:
    if table is None:
        return []
    unpacked = [Values(*c.unpack()) for c in table.columns]
    holders = [None if p is None else p.unpack() for p in table.presence]
    groups = []
    for j, items in enumerate(_by_layout(table)):
        members = table.members[table.starts[j] : table.starts[j + 1]].tolist()
        values = []
        for c in members:
            present = holders[c]
            if present is not None:
                values.append(unpacked[c].take(np.searchsorted(present, items)))
            elif len(items) < table.count:
                values.append(unpacked[c].take(items))
            else:
                values.append(unpacked[c])
        if members and len(items):
            groups.append(Group(tuple(table.keys[c] for c in members), items, values))
    return groups
