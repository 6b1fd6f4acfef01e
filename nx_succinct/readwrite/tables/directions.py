"""Which way each row's edge goes, by a column that says so."""

import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_succinct.compression.arrays import Ends
from nx_succinct.readwrite.parsed import Settings
from nx_succinct.readwrite.tables.column_names import plain_name
from nx_succinct.readwrite.tables.table import Column, Table

__all__ = ["Arcs", "arcs_of", "find_direction", "read_directions"]

Directions = NDArray[np.int8]

ALONG, BOTH, AGAINST = 1, 0, -1
TRUE = "1 true t yes y on wahr ja j vrai oui si sí verdadero vero waar sim да истина"
FALSE = "0 false f no n off falsch nein faux non falso nee onwaar não нет ложь"
WORDS = {
    ALONG: "directed oneway forward ft indirection",
    BOTH: "undirected mutual twoway bidirectional both b bothdirections reversible alternating",
    AGAINST: "-1 reverse backward tf inoppositedirection",
}
# Names of columns. Those of Gephi and GMNS are heeded unasked.
HEEDED = re.compile("(is)?(un)?directed|dirflag|(edge)?type")
OTHERS = re.compile("(is)?(oneway|twoway|bidirectional)|direction")
NEGATIVE = re.compile("(is)?(undirected|twoway|bidirectional)")
TYPES = {"directed", "undirected", "mutual"}


class Arcs(NamedTuple):
    """The row of each, and whether it goes against that."""

    rows: NDArray[np.int64]
    backward: NDArray[np.bool_]

    def ends(self, of_rows: Ends) -> Ends:
        u, v = (end[self.rows] for end in of_rows)
        return np.where(self.backward, v, u), np.where(self.backward, u, v)


def find_direction(
    table: Table, settings: Settings, ends: Collection[int], hints: bool
) -> int | None:
    """The column that tells. With `hints`, one that is passed over is warned of."""
    if settings.oneway is not None:
        if (j := table.find(settings.oneway)) in (*ends, table.geometry):
            raise table.source.error(None, "`oneway` names a column of nodes or lines")
        return j
    if table.declared.directed is not None or not table.headed:
        return None
    names = ["" if j in ends else plain_name(n) for j, n in enumerate(table.names)]
    for j, name in enumerate(names):
        if HEEDED.fullmatch(name) and (
            not name.endswith("type") or set() < _words(table.sample(j)) <= TYPES
        ):
            return j
    for name in table.names if hints and settings.directed is None else ():
        if OTHERS.fullmatch(plain_name(name)):
            table.source.assume(
                None,
                f"the column {name!r} may tell the direction, but all edges go both ways",
                "oneway",
                "directed",
            )
    return None


def _word(cell: object) -> str:
    text = str(cell).strip().lower()
    return re.sub(r"[.,]0*$|(?<=[a-z])[-_ ]|^\+", "", text) if cell is not None else ""


def _words(cells: list[object]) -> set[str]:
    return {*map(_word, {str(cell) for cell in cells if cell is not None})} - {
        "",
        "nan",
    }


def read_directions(
    table: Table, j: int, column: Column, settings: Settings
) -> Directions | None:
    """For each row. None if the column says nothing, or is not understood."""
    source, name, asked = table.source, table.names[j], settings.oneway is not None
    cells = [*map(str, column.values.tolist())]
    words = _words(
        [*{c for c, no in zip(cells, column.missing, strict=True) if not no}]
    )
    negative = bool(NEGATIVE.fullmatch(plain_name(name)))
    meanings = {word: way for way, listed in WORDS.items() for word in listed.split()}
    meanings |= dict.fromkeys(TRUE.split(), BOTH if negative else ALONG)
    meanings |= dict.fromkeys(FALSE.split(), ALONG if negative else BOTH)
    esri_letters = {"f", "n"} <= words
    if words & {"ft", "tf"} or esri_letters:
        del meanings["n"]  # for Esri, a road that is closed
    if "b" in words or esri_letters:  # from the first point, or to it
        meanings |= {"f": ALONG, "t": AGAINST}
    elif asked and set() < words - {"n"} <= {"f", "t"}:
        source.assume(None, f"T and F in {name!r} are taken for true and false")
    if negative or plain_name(name).endswith("directed"):  # some write truth as -1
        meanings["-1"] = meanings["1"]
    if odd := sorted(words - meanings.keys()):
        what = f"{odd[0][:40]!r} in the column {name!r} tells no direction"
        if asked and len(odd) == len(words):
            raise source.error(None, f"{what}; `oneway` needs such words as yes and no")
        if not asked:
            if settings.directed is None:
                source.assume(None, f"{what}, so the column is passed over", "directed")
            return None
        source.assume(None, f"{what}, so those edges go both ways")
    if not (words or asked):
        return None
    blank = BOTH if asked and not negative else ALONG
    meanings |= {"": blank, "nan": blank}
    if not asked and all(meanings[word] == BOTH for word in words):
        return np.full(len(cells), BOTH, np.int8)
    way = cache(lambda cell: meanings.get(_word(cell), BOTH))
    ways = np.fromiter(map(way, cells), np.int8, len(cells))
    ways[column.missing] = blank
    if not asked and settings.directed is None and not ways.all():
        source.assume(
            None, "only some edges are directed, so the others go both ways", "directed"
        )
    return ways


def arcs_of(ways: Directions, ends: Ends) -> Arcs:
    """A row that goes both ways has the way back straight after it."""
    twice = (ways == BOTH) & (ends[0] != ends[1])
    rows = np.arange(len(ways), dtype=np.int64).repeat(1 + twice)
    return Arcs(rows, (np.diff(rows, prepend=-1) == 0) | (ways == AGAINST)[rows])
