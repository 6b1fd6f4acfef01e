"""What the names of a table's columns say: above all, which two are the ends of an edge.

Two names are a *pair* if they are the same but for two opposite words, as ``from_bus`` and
``to_bus`` are. What they share is their *stem*.
"""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

__all__ = [
    "MOST_NAMES",
    "NODE_STEM",
    "NamedPair",
    "Rank",
    "named_ends",
    "named_pairs",
    "plain_name",
]


class Rank(IntEnum):
    """How surely a pair is of nodes."""

    NODES = 0  # from_bus and to_bus; node1 and node2
    BARE = 1  # source and target; from and to
    OTHER = 2  # from_street and to_street; start and end
    NUMBERED = 3  # gene1 and gene2


class NamedPair(NamedTuple):
    rank: Rank
    columns: tuple[int, int]
    stem: str


LONGEST_NAME = 100
MOST_NAMES = 1024
# Any of the first words goes with any of the second.
BARE_WORDS = (
    "source|src|from|origin|orig|tail|u|init|parent|sender",
    "target|tgt|trg|dst|dest|destination|to|head|v|term|child|receiver|recipient",
)
WORDS = [
    (f"{BARE_WORDS[0]}|start|begin|beg", f"{BARE_WORDS[1]}|end|stop"),
    ("upstream|up|us", "downstream|down|dn|ds"),
    ("pickup|departure|dep", "dropoff|arrival|arr"),
    (
        "von|van|fra|desde|origen|origine|debut|ini",
        "nach|bis|naar|til|hasta|destino|fin",
    ),
    ("first", "second|last"),
]
OF_ENDS = {word for sides in WORDS for word in "|".join(sides).split("|")}
# These are too short to be told from data, unless the stem is known.
MARKS = [("0", "1"), ("1", "2"), ("a", "b"), ("x", "y"), ("i", "j"), ("f", "t")]
MARKS += [("o", "d"), ("s", "t|e"), ("hv", "lv"), ("in", "out")]
OF_NODES = "node|vertex|bus|junction|jct|knoten|knoop|nodo|noeud|manhole"
IDS = "id|no|nr|num|number|idx|index|code|key|ref|osm"
NODE_STEM = re.compile(f"(?:{IDS})*(?:{OF_NODES}|{IDS})(?:{IDS}|name)*")
# Where or when an edge begins, and not at which node.
MEASURE = re.compile(
    "(date|time|timestamp|stamp|year|day|hour|utc|at|valid|lat|latitude|lon|long|lng"
    "|longitude|[xyzm]|coords?|km|mp|miles?|milepost|meas|measure|chainage|offset|pos"
    "|elev|elevation|height|level|zlev|depth|invert|add|addr|address|hn|[lr]|left|right"
    "|lanes?|speed|cost|length|weight|kv|mw|mvar)+"
)


def plain_name(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:LONGEST_NAME].lower())


@lru_cache(4 * MOST_NAMES)
def _readings(name: str) -> list[tuple[int, int, str, Rank]]:
    """Each way to take a word out: its family, its side, the stem, and the rank."""
    words = re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+", name[:LONGEST_NAME])
    whole = "".join(words).lower()
    borders = {len("".join(words[:j])) for j in range(len(words) + 1)}
    found = []
    for family, sides in enumerate(WORDS + MARKS):
        for side, word, start in _occurrences(whole, sides):
            stop = start + len(word)
            stem, apart = whole[:start] + whole[stop:], {start, stop} <= borders
            if MEASURE.fullmatch(stem) or stem.endswith(("date", "time")):
                continue
            if word in "xy" and stem in OF_ENDS:  # start_x and start_y are one point
                continue
            if NODE_STEM.fullmatch(stem):
                sure = family < len(WORDS) or re.search(OF_NODES, stem)
                rank = Rank.NODES if sure else Rank.OTHER
            elif family >= len(WORDS):
                if stop < len(whole) or not (apart or len(word) == 1):
                    continue
                rank = Rank.OTHER if stem == "name" else Rank.NUMBERED
            elif not stem:
                bare = word in "|".join(BARE_WORDS).split("|")
                rank = Rank.BARE if bare else Rank.OTHER
            elif apart or (family == 0 and len(word) > 1):
                rank = Rank.NODES if re.search(OF_NODES, stem) else Rank.OTHER
            else:
                continue
            found.append((family, side, stem, rank))
    return found


def _occurrences(text: str, sides: tuple[str, str]) -> Iterator[tuple[int, str, int]]:
    for side, words in enumerate(sides):
        for word in words.split("|"):
            if word in text:
                yield from ((side, word, m.start()) for m in re.finditer(word, text))


def named_pairs(names: Sequence[str]) -> list[NamedPair]:
    """The likeliest first."""
    sides: dict[tuple[int, str], tuple[dict[int, Rank], dict[int, Rank]]] = {}
    for j, name in enumerate(names[:MOST_NAMES]):
        for family, side, stem, rank in _readings(name):
            # As in "source" and "target_id".
            for own in {stem, "" if rank is Rank.NODES and not family else stem}:
                least = rank if own == stem else Rank.BARE
                sides.setdefault((family, own), ({}, {}))[side].setdefault(j, least)
    found: dict[tuple[int, int], NamedPair] = {}
    for (family, stem), (firsts, seconds) in sides.items():
        # Two stations may have one name.
        ids = sides.get((family, stem.removesuffix("name") + "id"))
        if stem.endswith("name") and ids and all(ids):
            continue
        u = next(iter(firsts), None)
        v = next((j for j in seconds if j != u), None)
        if u is not None and v is not None:
            pair = NamedPair(max(firsts[u], seconds[v]), (u, v), stem)
            found[u, v] = min(pair, found.get((u, v), pair))
    return sorted(found.values(), key=lambda pair: (pair.rank, min(pair.columns)))


def named_ends(row: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the two nodes, if a row has words that only a header would have."""
    pairs = named_pairs(row)
    return pairs[0].columns if pairs and pairs[0].rank < Rank.NUMBERED else None
