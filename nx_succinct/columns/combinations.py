"""Find the columns that depend on one another, and store them once for each combination."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from nx_succinct.bits.compiled import PackedInts
from nx_succinct.columns.choose import distinct_bits, sampled
from nx_succinct.columns.compiled import (
    Categories,
    Column,
    Decimals,
    Integers,
    Table,
    number_recent,
)
from nx_succinct.columns.excerpts import FEW_COLUMNS, Excerpt, gather, stored_source
from nx_succinct.columns.groups import MANY

__all__ = ["with_combinations"]

Ids = NDArray[np.uint32]
Codes = NDArray[np.uint64]

# Of a sample's values, the share that may be distinct. Floats that only an arc and its reverse
# have in common may yet be predicted, which takes far less.
MOST_DISTINCT, MOST_DISTINCT_FLOATS = 2 / 3, 1 / 4
GROWTH = 1.3  # a combined value takes more, since its neighbours are less alike
WORTHWHILE = 0.9  # of the bits; a combination is one more step on the way to a value


def with_combinations(table: Table | None) -> Table | None:
    """The same attributes, in a smaller table if there is one."""
    if table is None or table.combinations or table.count < MANY:
        return table
    chosen = _dependent(table)
    if not chosen:
        return table
    items = np.arange(table.count, dtype=np.uint32)
    layout = table.layout.unpack().astype(np.uint32)
    numbers = _combinations(_codes(table, c, items, layout) for c in chosen)
    sources = [stored_source(table, c) for c in range(len(table.columns))]
    for c in chosen:
        sources[c].alike = numbers.take
    layouts = [
        tuple(sources[c] for c in members)
        for members in np.split(table.members, table.starts[1:-1])
    ]
    shared = gather(Excerpt(items, layout, layouts))
    assert shared is not None
    return shared if _coded_bytes(shared) < _coded_bytes(table) else table


def _coding(column: Column) -> PackedInts | None:
    """Integers that are equal only where a column's values are, and those cannot change."""
    if isinstance(column, Categories) and column.kind not in (object, tuple):
        return column.codes
    return column.offsets if isinstance(column, Integers | Decimals) else None


def _coded_bytes(table: Table) -> int:
    """Without the columns of objects, which are slow to size and stay as they are."""
    columns = [column for column in table.columns if column.kind not in (object, tuple)]
    parts = (*columns, *table.presence, table.layout, table.combinations)
    return sum(part.nbytes for part in parts if part is not None)


def _codes(table: Table, c: int, items: Ids, layout: Ids) -> Codes:
    """Of some items with these layouts. One that is not in the column gets zero."""
    coding = _coding(table.columns[c])
    assert coding is not None
    if table.presence[c] is None and len(coding) == table.count:
        return coding.unpack(items)
    holders = np.zeros(len(table.starts), bool)
    places = np.flatnonzero(table.members == c)
    holders[np.searchsorted(table.starts, places, "right") - 1] = True
    codes, present = np.zeros(len(items), np.uint64), np.flatnonzero(holders[layout])
    codes[present] = coding.unpack(table.places(c, items[present]))
    return codes


def _combinations(columns: Iterable[Codes]) -> Ids:
    """Numbers that are equal only where all columns are."""
    keys, used = np.zeros(1, np.uint64), 0
    for codes in columns:
        if (bits := int(codes.max()).bit_length()) > 32:
            codes, bits = number_recent(codes)[0].astype(np.uint64), 32
        if used + bits > 64:
            keys = number_recent(keys)[0].astype(np.uint64)
            used = int(keys.max()).bit_length()
        codes <<= np.uint64(used)
        codes |= keys
        keys, used = codes, used + bits
    return number_recent(keys)[0]


def _dependent(table: Table) -> list[int]:
    """Begin with all columns that repeat, and drop each that a sample shows not to pay."""
    bits = {
        c: 8 * (coding.nbytes + (present.nbytes if present else 0)) / table.count
        for c, present in enumerate(table.presence)
        if (coding := _coding(table.columns[c]))
    }
    if len(bits) + (not table.layout.constant) < 2:
        return []
    items = sampled(table.count)
    layout = table.layout.unpack(items).astype(np.uint32)
    hashes, distinct = {}, {}
    for c in sorted(bits, key=bits.__getitem__)[-FEW_COLUMNS:]:
        codes = _codes(table, c, items, layout)
        distinct[c] = len(distinct_bits(codes)) / len(items)
        floats = issubclass(table.columns[c].kind, float | np.floating)
        if distinct[c] <= (MOST_DISTINCT_FLOATS if floats else MOST_DISTINCT):
            hashes[c] = codes * np.uint64(pow(0x9E3779B97F4A7C15, c + 1, 2**64))

    def cost(keys: Codes, shared: float) -> float:
        """The bits that an item would gain or lose."""
        count = len(distinct_bits(keys))
        nearby = 3 + math.log2(1 + 64 * count / len(keys))
        return min(math.log2(count), nearby) + shared * (GROWTH * count / len(keys) - 1)

    keys = sum(hashes.values(), layout.astype(np.uint64))
    shared = 8 * table.layout.nbytes / table.count + sum(bits[c] for c in hashes)
    least = cost(keys, shared)
    for c in sorted(hashes, key=distinct.__getitem__, reverse=True):
        if (without := cost(keys - hashes[c], shared - bits[c])) < least:
            keys, shared, least = keys - hashes.pop(c), shared - bits[c], without
    return list(hashes) if least < min((WORTHWHILE - 1) * shared, -1) else []
