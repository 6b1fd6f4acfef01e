"""Make a table of records that are kept elsewhere, one column at a time.

An *excerpt* lists some records, and says for each where its values can be read. So records
are selected, reordered and merged as arrays, and a column that stays as it is is shared.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct._memory import release
from nx_succinct.bits.compiled import pack
from nx_succinct.columns.choose import Values, joined
from nx_succinct.columns.compiled import (
    Categories,
    Column,
    Containers,
    Geometries,
    Table,
    deep_copies,
    merge_layouts,
    number_recent,
    object_array,
)
from nx_succinct.columns.groups import (
    MANY,
    Group,
    Items,
    Presence,
    attribute_column,
    from_columns,
    new_table,
    presence_of,
    split,
)

__all__ = ["Excerpt", "Source", "concatenated", "gather", "stored_source"]

Ids = NDArray[np.uint32]
Stored = tuple[Column, Presence]
# What a new table shares with its sources. With "nothing" it is a deep copy.
Sharing = Literal["columns", "values", "nothing"]

FEW_COLUMNS = 64  # for more, a pass over all records for each would take too long


@dataclass(eq=False)
class Source:
    """Values of one key and kind. ``read(items, lend)`` is as `Column.unpack`."""

    key: Hashable
    kind: type
    read: Callable[[Ids, bool], Values]
    stored: tuple[Table, int] | None = None  # the column, if it is one
    packed: Callable[[Ids], Column] | None = None  # if that is cheaper than to read
    # Numbers the items, so that those with one number have one value. Sources may share it.
    alike: Callable[[Ids], NDArray[Any]] | None = None


def stored_source(table: Table, c: int) -> Source:
    def read(items: Ids, lend: bool) -> Values:
        return Values(*table.columns[c].unpack(table.places(c, items), lend))

    alike = (
        table.combinations.unpack if table.combinations and table.combined[c] else None
    )
    return Source(table.keys[c], table.columns[c].kind, read, (table, c), None, alike)


class Excerpt(NamedTuple):
    """Record j is ``items[j]`` of each of the sources in ``layouts[labels[j]]``."""

    items: Ids
    labels: Ids
    layouts: list[tuple[Source, ...]]

    def take(self, rows: Any) -> "Excerpt":
        return Excerpt(self.items[rows], self.labels[rows], self.layouts)

    def groups(self) -> list[Group]:
        """Lists and sets that nobody holds are copies."""
        return [
            Group(
                tuple(source.key for source in sources),
                rows,
                [source.read(self.items[rows], False) for source in sources],
            )
            for sources, rows in zip(
                self.layouts, split(self.labels, len(self.layouts)), strict=False
            )
            if sources and len(rows)
        ]

    def column(self, key: Hashable) -> list[tuple[Items, Values]]:
        """The records that have a key, in runs of one kind, with their own values."""
        numbers: dict[Source | None, int] = {}
        by_label = [
            numbers.setdefault({s.key: s for s in sources}.get(key), len(numbers))
            for sources in self.layouts
        ]
        runs = split(np.array(by_label, np.uint32)[self.labels], len(numbers))
        return [
            (rows, source.read(self.items[rows], True))
            for source, rows in zip(numbers, runs, strict=False)
            if source is not None and len(rows)
        ]

    def updated(self, key: Hashable, values: Values, places: Items) -> "Excerpt":
        """With a key of item i set to the value at ``places[i]``, unless that is -1."""
        groups = from_columns({key: values}, len(values.array))
        # By value: its group plus one, and its place there. The last are for -1.
        numbers = np.zeros(len(values.array) + 1, np.uint8)
        within = np.zeros(len(numbers), places.dtype)
        for number, group in enumerate(groups, 1):
            numbers[group.items] = number
            within[group.items] = np.arange(len(group.items), dtype=within.dtype)

        @cache
        def written(own: Hashable, _: type, number: int) -> Source:
            [run] = groups[number - 1].values
            return Source(own, run.kind, lambda at, _: run.take(within[places[at]]))

        def layout(label: int, number: int) -> tuple[Source, ...]:
            sources = {source.key: source for source in self.layouts[label]}
            if number:  # as in a dict, an equal key stays the object that it was
                own = sources[key].key if key in sources else key
                sources[key] = written(own, type(own), number)
            return tuple(sources.values())

        choices = len(groups) + 1
        pairs = self.labels.astype(np.int64) * choices + numbers[places[self.items]]
        used = np.bincount(pairs) > 0
        labels = (used.cumsum() - 1).astype(np.uint32)[pairs]
        layouts = [layout(*divmod(p, choices)) for p in np.flatnonzero(used).tolist()]
        return Excerpt(self.items, labels, layouts)


def concatenated(excerpts: Sequence[Excerpt]) -> Excerpt:
    labels = []
    layouts: list[tuple[Source, ...]] = []
    for excerpt in excerpts:
        labels.append(excerpt.labels + len(layouts))
        layouts += excerpt.layouts
    items = np.concatenate([excerpt.items for excerpt in excerpts])
    return Excerpt(items, np.concatenate(labels), layouts)


def gather(
    excerpt: Excerpt, targets: Ids | None = None, shares: Sharing = "columns"
) -> Table | None:
    """The table of the records, or None if they are all empty.

    `targets` ascend from 0 without a gap, and give each record's item in the table. Records
    with one target update each other in turn.
    """
    table = _Gathering(excerpt, targets, shares).table()
    for made in table.columns if table else ():
        made.take_back()
    return table


class _Gathering:
    def __init__(self, excerpt: Excerpt, targets: Ids | None, shares: Sharing) -> None:
        self.excerpt, self.targets = excerpt, targets
        self.sharing, self.deep = shares, shares == "nothing"
        self.count = len(excerpt.items) if targets is None else int(targets[-1]) + 1
        self.sizes = np.bincount(excerpt.labels, minlength=len(excerpt.layouts))
        self.memos: dict[int, Any] = {}
        # A new column is named by its key, the key's type and its kind. It has a number, and
        # for each of its sources the labels that have that source.
        self.numbers: dict[tuple[Hashable, type, type], int] = {}
        self.sources: list[dict[Source, list[int]]] = []
        self.layouts: dict[tuple[int, ...], int] = {(): 0}
        self.members: list[tuple[int, ...]] = [()]
        by_label = [
            self.number_layout(tuple(self.number(source, label) for source in sources))
            if self.sizes[label]
            else 0
            for label, sources in enumerate(excerpt.layouts)
        ]
        self.keys = [key for key, _, _ in self.numbers]
        self.layout = np.array(by_label, np.uint32)[excerpt.labels]
        if targets is not None:
            self.layout = merge_layouts(self.layout, targets, self.count, self.merged)

    def number(self, source: Source, label: int) -> int:
        name = source.key, type(source.key), source.kind
        c = self.numbers.setdefault(name, len(self.numbers))
        if c == len(self.sources):
            self.sources.append({})
        self.sources[c].setdefault(source, []).append(label)
        return c

    def number_layout(self, members: tuple[int, ...]) -> int:
        if members not in self.layouts:
            self.layouts[members] = len(self.members)
            self.members.append(members)
        return self.layouts[members]

    def merged(self, first: int, second: int) -> int:
        both = self.members[first] + self.members[second]
        return self.number_layout(tuple({self.keys[c]: c for c in both}.values()))

    def table(self) -> Table | None:
        if not self.keys:
            return None
        # A memo is needed only until the last column that may hold objects, so the longest
        # of those comes last.
        order = sorted(range(len(self.keys)), key=self.object_count)
        made, layout, sharing = self.combined()
        for c in order:
            if c not in made:
                release(self.count)
                made[c] = self.column(c, c == order[-1])
        columns, presence = zip(*(made[c] for c in range(len(made))), strict=True)
        return new_table(self.keys, columns, presence, layout, self.members, *sharing)

    def combined(self) -> tuple[dict[int, Stored], Ids, tuple[Any, ...]]:
        """Records that their sources know to be alike get one combination.

        Returns the combined columns, the combinations' layouts, and the table's last parts.
        """
        sole = {c: next(iter(s)) for c, s in enumerate(self.sources) if len(s) == 1}
        first = next((source for source in sole.values() if source.alike), None)
        if not (first and first.alike) or self.targets is not None or self.count < MANY:
            return {}, self.layout, ()
        keys = first.alike(self.excerpt.items).astype(np.uint64, copy=False)
        keys <<= np.uint64(32)
        keys |= self.layout
        numbers, firsts = number_recent(keys)
        del keys
        old = self.keeps_columns and first.stored and first.stored[0].combinations
        kept = old if old and np.array_equal(old.unpack(), numbers) else None
        labels, made = self.excerpt.labels[firsts], {}
        for c, source in sole.items():
            if source.alike == first.alike:
                holders = np.flatnonzero(np.isin(labels, self.sources[c][source]))
                made[c] = (kept and _unchanged(source, len(holders))) or (
                    self.made(source, firsts[holders], True),
                    presence_of(holders, len(firsts)),
                )
        flags = np.array([c in made for c in range(len(self.keys))], np.uint8)
        return made, self.layout[firsts], (kept or pack(numbers, True), flags)

    def object_count(self, c: int) -> int:
        return sum(
            self.sizes[labels].sum()
            for source, labels in self.sources[c].items()
            if self.deep and source.kind is object and _packed(source) is None
        )

    @cached_property
    def by_label(self) -> list[Any]:
        return split(self.excerpt.labels, len(self.sizes))

    @cached_property
    def all_rows(self) -> Ids:
        return np.arange(len(self.excerpt.items), dtype=np.uint32)

    @cached_property
    def keeps_columns(self) -> bool:
        """Whether columns may be shared, and each record keeps its number."""
        return (
            self.sharing == "columns"
            and self.targets is None
            and np.array_equal(self.excerpt.items, self.all_rows)
        )

    @cached_property
    def rivals(self) -> Counter[Hashable]:
        """How many columns each key has."""
        return Counter(self.keys)

    @cached_property
    def holders(self) -> list[list[int]]:
        """By column, the layouts that have it."""
        holders: list[list[int]] = [[] for _ in self.keys]
        for layout, members in enumerate(self.members):
            for c in members:
                holders[c].append(layout)
        return holders

    def rows(self, labels: list[int]) -> Ids:
        if self.sizes[labels].sum() == len(self.all_rows):
            return self.all_rows
        if len(self.keys) > FEW_COLUMNS:
            rows = np.concatenate([self.by_label[label] for label in labels])
            return np.sort(rows).astype(np.uint32)
        chosen = np.zeros(len(self.sizes), bool)
        chosen[labels] = True
        return np.flatnonzero(chosen.take(self.excerpt.labels)).astype(np.uint32)

    def column(self, c: int, last: bool) -> Stored:
        sources = list(self.sources[c])
        if len(sources) == 1 and self.keeps_columns:
            size = self.sizes[self.sources[c][sources[0]]].sum()
            if not sources[0].alike and (old := _unchanged(sources[0], size)):
                return old
        rows, origins = self.winners(c)
        presence = presence_of(
            rows if self.targets is None else self.targets[rows], self.count
        )
        if origins is None:
            return self.made(sources[0], rows, last), presence
        places = split(origins, len(sources))
        runs = zip(sources, places, strict=True)
        kind, array = joined([self.read(s, rows[at], last) for s, at in runs])
        values = Values(kind, np.empty_like(array))
        values.array[np.concatenate(places)] = array
        return attribute_column(values, self.count, None), presence

    def made(self, source: Source, rows: Ids, last: bool) -> Column:
        return _shared(source, self.items(rows), self.sharing) or attribute_column(
            self.read(source, rows, last), self.count, None
        )

    def winners(self, c: int) -> tuple[Ids, NDArray[Any] | None]:
        """The records whose values a column gets; and from which source, if it has several."""
        runs = [self.rows(labels) for labels in self.sources[c].values()]
        rows, origins = runs[0], None
        if len(runs) > 1:
            rows = np.concatenate(runs)
            order = rows.argsort(kind="stable")
            origins = np.arange(len(runs), dtype=np.uint32).repeat([*map(len, runs)])
            rows, origins = rows[order], origins[order]
        if self.targets is None:
            return rows, origins
        targets = self.targets[rows]
        wins = np.append(targets[1:] != targets[:-1], True)
        if self.rivals[self.keys[c]] > 1:  # the last value may be of another kind
            wins &= np.isin(self.layout[targets], self.holders[c])
        return rows[wins], None if origins is None else origins[wins]

    def items(self, rows: Ids) -> Ids:
        return self.excerpt.items if rows is self.all_rows else self.excerpt.items[rows]

    def read(self, source: Source, rows: Ids, last: bool) -> Values:
        kind, array = source.read(self.items(rows), not self.deep)
        if self.deep and kind in (object, tuple):
            values = array.tolist()
            del array
            deep_copies(values, rows, self.memos, not last)
            array = object_array(values)
        return Values(kind, array)


def _unchanged(source: Source, size: int) -> Stored | None:
    """The source's own column and presence, if all of its values are wanted."""
    if source.stored is None:
        return None
    table, c = source.stored
    return (
        (table.columns[c], table.presence[c]) if size == len(table.columns[c]) else None
    )


def _packed(source: Source) -> Containers | None:
    """The packed lists or sets that a source has, or has some of."""
    if source.stored is None:
        return None
    table, c = source.stored
    found = table.columns[c]
    found = found.values if isinstance(found, Categories) else found
    return found if isinstance(found, Containers) else None


def _shared(source: Source, items: Ids, sharing: Sharing) -> Column | None:
    """A column that refers to the source's values, if most of those are still of use.

    That is how two tables have the same lists without making objects of them.
    """
    if source.packed is not None and sharing != "nothing":
        return source.packed(items)
    if source.stored is None or sharing == "values":
        return None
    table, c = source.stored
    old, packed = table.columns[c], _packed(source)
    # Geometries cannot change, so even a deep copy shares them.
    if isinstance(old, Geometries):
        worthwhile = 2 * len(items) >= len(old) and not len(old.rest)
        return old.take(table.places(c, items)) if worthwhile else None
    if sharing == "nothing":
        return None
    if packed is None:
        if not isinstance(old, Categories) or 2 * len(items) < len(old):
            return None
        if old.kind is object:  # those that are left out have to be let go
            return None
    elif 2 * len(items) < len(packed) or 8 * len(packed.changed()) > len(packed):
        return None
    places = table.places(c, items)
    if isinstance(old, Categories):
        return Categories(pack(old.codes.unpack(places), True), old.values)
    return Categories(pack(places, True), old)
