"""Notice the changes that no dict tells of: those inside a value, or in a foreign dict."""

import pickle
import sys
from collections.abc import Hashable, Iterator
from typing import Any

from xxhash import xxh3_128_intdigest

from nx_succinct._interrupts import ignoring
from nx_succinct.bits.compiled import Structure
from nx_succinct.columns.compiled import (
    SCALAR_TYPES,
    Containers,
    Objects,
    shared_places,
)
from nx_succinct.dynamic.compiled import DynamicGraph
from nx_succinct.records.compiled import Records

__all__ = [
    "Watch",
    "fingerprint",
    "has_identity",
    "holders",
    "kept_objects",
    "shared_values",
    "shares_table",
]

# Where values are kept as Python objects.
Holder = list[Any] | Containers
IMMUTABLE = {*SCALAR_TYPES.values(), type(None), complex, tuple, frozenset}


def holders(dynamic: DynamicGraph) -> Iterator[Holder]:
    """All of a graph's, outside its dirty dicts, in an order that loading repeats."""
    yield from _within((dynamic.static.names.keys, dynamic.static.edge_keys))
    for records in (dynamic.nodes, dynamic.edges):
        yield from _within(records.table)
        yield from (field.objects for field in _fields(records) if field.objects)
    if dynamic.added_names and dynamic.added_names.objects:
        yield dynamic.added_names.objects


def kept_objects(dynamic: DynamicGraph) -> list[Any]:
    """Lists and dicts that between them have all of a graph's objects."""
    found = [h.changed() if isinstance(h, Containers) else h for h in holders(dynamic)]
    return [*found, dynamic.nodes.unstored(), dynamic.edges.unstored()]


def _fields(records: Records) -> list[Any]:
    return list(records.overlay.fields.values()) if records.overlay else []


def _within(root: Any) -> Iterator[Holder]:
    stack = [root]
    while stack:
        part = stack.pop()
        if isinstance(part, Containers):
            yield part
        elif isinstance(part, Objects):
            yield part.parts()[0]
        elif isinstance(part, Structure):
            stack += part.parts()
        elif type(part) is tuple:
            stack += part


class Watch:
    """Finds where an attribute can change unnoticed, for as long as the graph `is_current`.

    Looking there again costs only what was found.
    """

    def __init__(self, records: Records, key: Hashable) -> None:
        records.recall()
        dirty = records.unstored()
        self._records, self._key = records, key
        self._seen = self._state()
        table = records.table
        columns = zip(table.keys, table.columns, strict=True) if table else ()
        found = list(_within(tuple(column for own, column in columns if own == key)))
        if records.overlay and key in records.overlay.fields:
            found.append(records.overlay.fields[key].objects or [])
        found.append([record.get(key) for record in dirty.values()])
        self._foreign = [item for item in dirty if type(dirty[item]) is dict]
        self._columns = [h for h in found if isinstance(h, Containers)]
        self._containers = [
            value
            for holder in found
            if isinstance(holder, list)
            for value in holder
            if isinstance(value, list | set)
        ]

    def _state(self) -> tuple[Any, ...]:
        records = self._records
        return records.journal(self._key).writes, records.count, records.table

    def is_current(self, records: Records) -> bool:
        return records is self._records and self._seen == self._state()

    def values(self) -> dict[Any, Any]:
        """What is there now, by where it is."""
        values: dict[Any, Any] = dict(enumerate(self._containers))
        for item in self._foreign:
            values["dict", item] = self._records.value(item, self._key, None)
        if self._columns:
            self._records.vacate()  # or the lists of all dicts in the pool would be compared
        for c, column in enumerate(self._columns):
            values.update({(c, i): value for i, value in column.changed().items()})
        return values


def fingerprint(dynamic: DynamicGraph) -> int | None:
    """A hash of the values that are kept as objects, or None if they do not pickle."""
    values = [h.changed() if isinstance(h, Containers) else h for h in holders(dynamic)]
    with ignoring(Exception):
        return xxh3_128_intdigest(pickle.dumps(values, 5))
    return None


def shared_values(dynamic: DynamicGraph) -> list[tuple[int, int, Any]]:
    """Each value with an identity that something else refers to, after its holder and place."""
    found = []
    for h, holder in enumerate(holders(dynamic)):
        if isinstance(holder, Containers):
            found += [(h, i, value) for i, value in holder.out().items()]
        else:
            found += [(h, j, holder[j]) for j in shared_places(holder)]
    return [entry for entry in found if has_identity(entry[2])]


def shares_table(records: Records) -> bool:
    """Whether another graph has the same table or column, and so values with an identity."""
    if sys.getrefcount(records.table) > 2:
        return any(
            isinstance(holder, Containers) or any(map(has_identity, holder))
            for holder in _within(records.table)
        )
    return records.table is not None and records.table.shares_containers()


def has_identity(value: Any) -> bool:
    """Whether an equal object might not do as well."""
    return type(value) not in IMMUTABLE
