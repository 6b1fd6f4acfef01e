"""Which two columns of a table hold the nodes."""

import re
from functools import cached_property
from itertools import combinations
from typing import Any

from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.tables.column_names import (
    NamedPair,
    Rank,
    named_pairs,
    plain_name,
)
from nx_succinct.readwrite.tables.table import Table

__all__ = ["MOST_COMPARED", "Pair", "as_nodes", "find_ends", "node_pair"]

Pair = tuple[int, int]

FEW = 20  # rows
MOST_COMPARED = 24  # columns
EDGE_ID = re.compile(
    "(link|edge|arc|row|segment|object|[efgo])?(id|no|nr|index|idx)|link|edge|arc|row|unnamed0"
)
QUANTITY = re.compile(
    "w|weight|length|len|km|cost|capacity|time|timestamp|distance|count|value|rating|score"
)
DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}\b|[0-9]{1,2}:[0-9]{2}\b")


def find_ends(table: Table, settings: Settings, lines: int | None) -> Pair | None:
    """None if the edges end where the `lines` in that column do."""
    names, choices = table.names, (settings.source, settings.target)
    usual, certain = table.declared.ends or (0, 1), True
    if choices == (None, None) and lines is not None and not table.declared.ends:
        if (found := _beside_lines(table, lines)) is None:
            return None
        usual, certain = found
    elif len(names) < 2:
        raise table.source.error(
            None, f"expected two or more columns, but found {names}"
        )
    elif None in choices and not table.declared.ends:
        usual, certain = _Evidence(table).likeliest()
    u, v = (
        default if given is None else table.find(given)
        for given, default in zip(choices, usual, strict=True)
    )
    if u == v:
        raise table.source.error(None, "`source` and `target` are the same column")
    shown = table.source.facts["nodes"] = _shown(table, (u, v))
    if not certain and choices == (None, None):
        table.source.assume(
            None,
            f"the nodes are taken from the {shown}, but may be in others",
            "source",
            "target",
        )
    return u, v


def _shown(table: Table, pair: Pair) -> str:
    u, v = (table.names[j] for j in pair)
    if not (u or v) and {*pair} <= {*table.index}:
        return "first two levels of the index"
    return (
        f"columns {u!r} and {v!r}"
        if table.headed
        else "columns {} and {}".format(*pair)
    )


def node_pair(table: Table) -> Pair | None:
    """Two columns whose names and values both say that they are nodes."""
    viable = _Evidence(table).viable
    return viable[0].columns if viable and viable[0].rank <= Rank.BARE else None


def _beside_lines(table: Table, lines: int) -> tuple[Pair, bool] | None:
    """Lines give the right graph, so columns are preferred only if they leave no doubt."""
    evidence = _Evidence(table)
    if table.is_layer:
        return None
    if pair := node_pair(table):
        return pair, True
    if len(table.index) > 1:
        return evidence.likeliest()
    if not table.headed and lines > 1 and evidence.overlap((0, 1)) >= 0:
        return (0, 1), False
    if rivals := [
        p.columns for p in evidence.viable if evidence.overlap(p.columns) > 0
    ]:
        table.source.assume(
            None,
            f"the nodes are where the lines end, but may be in the {_shown(table, rivals[0])}",
            "source",
            "target",
        )
    return None


class _Evidence:
    """The columns of nodes have values in common, and a column of ids repeats none."""

    def __init__(self, table: Table) -> None:
        self.table, self.names, self.headed = table, table.names, table.headed
        self.first = int(len(self.names) > 2 and not self.names[0])  # past row numbers
        self.known: dict[int, list[Any]] = {}
        self.distinct: dict[int, set[Any]] = {}

    @cached_property
    def named(self) -> list[NamedPair]:
        return named_pairs(self.names) if self.headed else []

    @cached_property
    def viable(self) -> list[NamedPair]:
        return [pair for pair in self.named if all(map(self.values, pair.columns))]

    def values(self, j: int) -> list[Any]:
        if j not in self.known:
            quantity = (
                self.headed
                and j > self.first + 1
                and QUANTITY.fullmatch(plain_name(self.names[j]))
            )
            usable = not quantity and j != self.table.geometry
            self.known[j] = as_nodes(self.table.sample(j)) if usable else []
            self.distinct[j] = set(self.known[j])
        return self.known[j]

    def overlap(self, pair: Pair) -> float:
        """Jaccard's index, or -1 if the two cannot be the nodes."""
        a, b = map(self.values, pair)
        if not (a and b) or type(a[0]) is not type(b[0]) or a == b:
            return -1
        first, second = (self.distinct[j] for j in pair)
        return len(first & second) / len(first | second)

    def supports(self, pair: Pair, lead: float = 1) -> bool:
        """Whether it has `lead` times as much in common as any other pair."""
        own, stop = (
            max(self.overlap(pair), 0),
            min(len(self.names), self.first + MOST_COMPARED),
        )
        return all(
            lead * self.overlap(other) <= own
            # That two flags have much in common says little.
            or (own > 0 and all(len(self.distinct[j]) < 3 for j in {*other} - {*pair}))
            for other in combinations(range(self.first, stop), 2)
            if {*other} != {*pair}
        )

    def likeliest(self) -> tuple[Pair, bool]:
        """A pair, and whether nothing speaks for another."""
        index = self.table.index
        by_name = self.by_name()
        if len(index) > 1 and not (
            by_name and (by_name[1] or {*by_name[0]} <= {*index})
        ):
            return (index[0], index[1]), False
        return by_name or self.by_content()

    def by_name(self) -> tuple[Pair, bool] | None:
        front = {self.first, self.first + 1}
        pairs = [
            pair
            for pair in self.named
            if pair.rank < Rank.NUMBERED or {*pair.columns} == front
        ]
        if len(pairs) > 1 or (pairs and pairs[0].rank > Rank.BARE):
            possible = [pair for pair in pairs if pair in self.viable]
            pairs = possible or [
                p for p in pairs if p.rank <= Rank.BARE or {*p.columns} == front
            ]
        if not pairs:
            return None
        rank, columns, _ = pairs[0]
        for pair in pairs:
            # As in "person1,person2,from,to", where the last two are years.
            if {*pair.columns} == front and (pair.rank <= Rank.BARE or rank):
                return pair.columns, True
        if rank is Rank.NODES or {*columns} & {*self.table.index}:
            return columns, True
        if columns[0] > columns[1] and not self.supports(columns):
            return columns, False  # "source" may cite a work
        if rank is Rank.BARE:  # other words than these could be of times
            plain = [plain_name(self.names[j]) for j in columns] == ["source", "target"]
            return columns, plain or min(columns) <= self.first + 1
        return columns, self.overlap(columns) > 0 and self.supports(columns)

    def by_content(self) -> tuple[Pair, bool]:
        first, width = self.first, len(self.names)
        front, behind = (first, first + 1), (first + 1, first + 2)
        named_id = self.headed and EDGE_ID.fullmatch(plain_name(self.names[first]))
        if width == first + 2:  # it may be a table of nodes
            return front, not named_id or self.overlap(front) > 0
        own, rival = max(self.overlap(front), 0), self.overlap(behind)
        ids, seconds = map(self.values, front)
        if named_id:
            return behind if rival >= own else front, False
        if not (ids and seconds):  # fractions, as coordinates are
            return front, not self.table.sample(first)
        if not self.headed and type(ids[0]) is type(seconds[0]) is int:
            # The usual edge list, unless it counts its rows. A short path does so too.
            if len(ids) > 1 and ids == list(range(ids[0], ids[0] + len(ids))):
                return front, rival <= own / (2 if len(ids) > FEW or width > 3 else 1)
            return front, len(set(seconds)) <= FEW or rival <= max(2 * own, 0.25)
        if len(set(ids)) == len(ids) > 1 and rival >= own:
            if own == 0 < rival:
                return behind, False
            if self.headed:
                return front, False
        if self.headed and not own:  # any other column may as well be of nodes
            others = range(first + 2, min(width, MOST_COMPARED))
            return front, not any(map(self.values, others))
        return front, self.supports(front, 4 if self.headed else 1)


def as_nodes(cells: list[Any]) -> list[Any]:
    """Integers or text, or nothing if there are fractions, times or blanks."""
    if any(cell is None or cell == "" for cell in cells):
        return []
    if all(DATE.match(str(cell)) for cell in cells):
        return []
    try:
        numbers = [float(cell) for cell in cells]
    except (ValueError, TypeError, OverflowError):
        return [str(cell) for cell in cells]
    return [int(x) for x in numbers] if all(x.is_integer() for x in numbers) else []
