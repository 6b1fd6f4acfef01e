"""Which two columns of a table hold the nodes."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.source import Source

__all__ = ["EVIDENCE", "find_ends", "named_ends"]

Pair = tuple[int, int]

EVIDENCE = 20_000  # rows
FEW = 20  # rows
MOST_COMPARED = 8  # columns
AFFIX = "(?:node|vertex|id|name|no|nr)"
# The words of headers, and whether they need an affix, as in "node1".
WORDS = [
    (
        "source|src|from|origin|start|tail|u|init|parent|sender",
        "target|tgt|dst|dest|destination|to|end|head|v|term|child|receiver|recipient",
        "*",
    ),
    ("1|a|f", "2|b|t", "+"),
]
PATTERNS = [
    [
        re.compile(f"{AFFIX}{least}(?:{end}){AFFIX}*|(?:{end}){AFFIX}+")
        for end in (first, second)
    ]
    for first, second, least in WORDS
]
EDGE_ID = re.compile(
    "(link|edge|arc|row|segment|object|[efgo])?(id|no|nr|index|idx)|link|edge|arc|row|unnamed0"
)
QUANTITY = re.compile(
    "w|weight|length|cost|capacity|time|timestamp|distance|count|value|rating|score"
)


def _word(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:100].lower())


def named_ends(row: Sequence[str]) -> Pair | None:
    """The columns of the two nodes, if the row names them as headers do."""
    words = [*map(_word, row)]
    for patterns in PATTERNS:
        u, v = (
            [j for j, word in enumerate(words) if end.fullmatch(word)]
            for end in patterns
        )
        if u and v:
            return u[0], v[0]
    return None


def find_ends(
    source: Source,
    names: list[str],
    headed: bool,
    column: Callable[[int], list[Any]],
    settings: Settings,
) -> Pair:
    """``column(j)`` gives the first values of a column. An unnamed first column is an index."""
    choices = settings.source, settings.target
    usual, certain = (0, 1), True
    if None in choices:
        usual, certain = _usual(names, headed, column)
    u, v = (
        default if given is None else _chosen(source, names, given)
        for given, default in zip(choices, usual, strict=True)
    )
    if u == v:
        raise source.error(None, "`source` and `target` are the same column")
    shown = (
        f"columns {names[u]!r} and {names[v]!r}" if headed else f"columns {u} and {v}"
    )
    source.description.facts["nodes"] = shown
    if not certain and choices == (None, None):
        source.assume(
            None,
            f"the nodes are taken from the {shown}, but may be in others",
            "source",
            "target",
        )
    return u, v


def _chosen(source: Source, names: list[str], given: str | int) -> int:
    column = names.index(given) if given in names else given
    column = int(column) if isinstance(column, str) and column.isdecimal() else column
    if not isinstance(column, int) or not 0 <= column < len(names):
        raise source.error(None, f"there is no column {column!r} among {names}")
    return column


def _usual(
    names: list[str], headed: bool, column: Callable[[int], list[Any]]
) -> tuple[Pair, bool]:
    """The likeliest pair, and whether nothing speaks for another."""
    first = int(len(names) > 2 and not names[0])
    front, content = (first, first + 1), _Content(names, headed, column, first)
    leading = names[first : first + 2]
    if headed and (pair := named_ends(leading)):
        return (first + pair[0], first + pair[1]), True
    # As in "person1,person2,from,to", where the last two are dates.
    if headed and re.fullmatch(r"(?i)(.{1,99})[1ax]\n\1[2by]", "\n".join(leading)):
        return front, True
    if headed and (pair := named_ends(names)):
        if pair[0] > pair[1] and not content.supports(pair):  # "source" may cite a work
            return pair, False
        # These words could also be of times, unless they speak of nodes.
        plain = all(
            re.search("(?i)^source$|^target$|node|vertex", names[j]) for j in pair
        )
        return pair, plain or min(pair) <= first + 1
    return content.likeliest()


class _Content:
    """The columns of nodes have values in common, and a column of ids repeats none."""

    def __init__(
        self,
        names: list[str],
        headed: bool,
        column: Callable[[int], list[Any]],
        first: int,
    ) -> None:
        self.names, self.headed, self.column, self.first = names, headed, column, first
        self.known: dict[int, list[Any]] = {}

    def values(self, j: int) -> list[Any]:
        if j not in self.known:
            quantity = (
                self.headed
                and j > self.first + 1
                and QUANTITY.fullmatch(_word(self.names[j]))
            )
            self.known[j] = [] if quantity else _as_nodes(self.column(j))
        return self.known[j]

    def overlap(self, pair: Pair) -> float:
        """Jaccard's index, or -1 if the two cannot be the nodes."""
        a, b = map(self.values, pair)
        if not (a and b) or type(a[0]) is not type(b[0]) or a == b:
            return -1
        return len(set(a) & set(b)) / len({*a, *b})

    def supports(self, pair: Pair) -> bool:
        """Whether no other pair has more in common. That two flags have says little."""
        own, stop = (
            max(self.overlap(pair), 0),
            min(len(self.names), self.first + MOST_COMPARED),
        )
        others = combinations(range(self.first, stop), 2)
        return all(
            self.overlap(other) <= own
            for other in others
            if {*other} & {*pair} or not own
        )

    def likeliest(self) -> tuple[Pair, bool]:
        first, width = self.first, len(self.names)
        front, behind = (first, first + 1), (first + 1, first + 2)
        named_id = self.headed and EDGE_ID.fullmatch(_word(self.names[first]))
        if width == first + 2:  # it may be a table of nodes
            return front, not named_id or self.overlap(front) > 0
        own, rival = max(self.overlap(front), 0), self.overlap(behind)
        ids, seconds = map(self.values, front)
        if named_id:
            return behind if rival >= own else front, False
        if not (ids and seconds):  # fractions, as coordinates are
            return front, not self.column(first)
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
        return front, self.supports(front)


def _as_nodes(cells: list[Any]) -> list[Any]:
    """Integers or text, or nothing if there are fractions or blanks."""
    if "" in cells or None in cells:
        return []
    try:
        numbers = [float(cell) for cell in cells]
    except (ValueError, TypeError, OverflowError):
        return [str(cell) for cell in cells]
    return [int(x) for x in numbers] if all(x.is_integer() for x in numbers) else []
