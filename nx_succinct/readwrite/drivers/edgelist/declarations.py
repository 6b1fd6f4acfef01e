"""What the opening comments of a table say of its graph."""

import re
from typing import NamedTuple

from nx_succinct.columns.choose import distinct_bits
from nx_succinct.compression.arrays import Ends, pair_codes
from nx_succinct.readwrite.source import Source

__all__ = ["Declarations", "declarations"]


class Declarations(NamedTuple):
    """A count is None unless it is declared, on `line`."""

    directed: bool | None = None
    multigraph: bool | None = None
    text_nodes: bool = False
    konect: str | None = None  # "sym", "asym" or "bip"
    line: int | None = None
    nodes: int | None = None
    edges: int | None = None

    def compare(self, source: Source, nodes: int, ends: Ends) -> None:
        rows, found = len(ends[0]), []
        if self.edges not in (None, rows) and (
            self.directed or self.edges != _pairs(ends)
        ):
            found.append(f"{self.edges:,} edges, but the file has {rows:,}")
        # KONECT gives the highest id, and SNAP how many there are.
        if self.nodes is not None and (
            nodes > self.nodes or (nodes < self.nodes and not self.konect)
        ):
            found.append(f"{self.nodes:,} nodes, but the edges have {nodes:,}")
        if found:
            source.assume(
                self.line,
                f"the header promises {', and '.join(found)}; "
                "pass `header` as False to ignore it",
            )


def _pairs(ends: Ends) -> int:
    """How many edges there are, if rows may list one in both directions."""
    return len(distinct_bits(pair_codes(ends, False)))


def declarations(preamble: list[tuple[int, str]]) -> Declarations:
    found = Declarations()
    for j, (line, text) in enumerate(preamble):
        if j == 0 and (match := re.match(r"%\s*(sym|asym|bip)\b", text)):
            found = found._replace(konect=match[1], directed=match[1] == "asym")
        elif (
            j == 1
            and found.konect
            and re.fullmatch(r"%\s*\d{1,18}(\s+\d{1,18}){0,2}", text)
        ):
            edges, *sides = map(int, text[1:].split())
            nodes = (
                (sum(sides) if found.konect == "bip" else max(sides))
                if sides[1:]
                else None
            )
            found = found._replace(line=line, edges=edges, nodes=nodes)
        elif match := re.match(
            r"(?i)#\s*(un)?directed\b(?![:=\s]+(?:false|no|0)\b)( multigraph)?", text
        ):
            found = found._replace(
                directed=not match[1], multigraph=bool(match[2]) or None
            )
        elif match := re.match(
            r"(?i)#\s*nodes:\s*(\d{1,18})[\s,]+edges:\s*(\d{1,18})\b", text
        ):
            found = found._replace(line=line, nodes=int(match[1]), edges=int(match[2]))
        elif text == "# Nodes are text":  # as the first release exports
            found = found._replace(text_nodes=True)
    return found
