"""What ``run --report`` says of a script's graphs."""

import gc
import sys
from collections.abc import Mapping
from typing import Any

import networkx as nx

from nx_succinct._interrupts import Finalizer
from nx_succinct._networkx import is_view
from nx_succinct.classes.graph import CLASSES
from nx_succinct.classes.ownership import own_handle
from nx_succinct.classes.space import space
from nx_succinct.classes.subclasses import obstacle
from nx_succinct.pool.compiled import usage

__all__ = ["Reporter"]

MOST_REPORTS = 20
LARGE = 1000  # nodes and edges

Entry = tuple[int, str]  # nodes and edges, and the text


class Reporter:
    """Reports the graphs that are alive at the end, and the largest that are not.

    A graph that a function made is gone by then, so each is measured as it goes.
    """

    def __init__(self) -> None:
        self.compressed: list[Entry] = []
        self.plain: list[Entry] = []
        self.least = 0  # measuring takes time, so smaller ones are passed over
        nx.Graph.__del__ = Finalizer(lambda G: self.note(G, None))

    def note(self, G: nx.Graph, label: str | None) -> None:
        """Take down a graph that has this label, or is about to go."""
        if is_view(G):
            return
        if handle := own_handle(G):
            edits = handle.dynamic.edits
            size = edits.alive + edits.links
            if label or (size >= LARGE and size > self.least):
                text = f"{label or 'released'} ({type(G).__name__}): {space(G)}"
                routes = handle.indexes.get("Routes")
                for weight in routes.automatic() if routes else ():
                    text += f"\nIt has indexed the routes by {weight!r} by itself"
                self.compressed.append((size, text))
        elif sum(counts := _counts(G)) >= LARGE:
            text = "{} ({}): {:,} nodes, {:,} edges; it stayed plain, since {}".format(
                label or "released", type(G).__name__, *counts, _cause(G)
            )
            self.plain.append((sum(counts), text))
        if label is None and len(self.compressed) >= MOST_REPORTS:
            self.compressed = sorted(self.compressed)[-MOST_REPORTS:]
            self.least = self.compressed[0][0]

    def print(self, variables: Mapping[str, Any]) -> None:
        del nx.Graph.__del__
        names = {id(value): name for name, value in variables.items()}
        for G in gc.get_objects():
            if issubclass(type(G), nx.Graph):
                self.note(G, names.get(id(G), "unnamed"))
        sys.stdout.flush()
        for entries, what in (self.compressed, "smaller"), (self.plain, "more plain"):
            for _, text in sorted(entries, reverse=True)[:MOST_REPORTS]:
                print(text, end="\n\n", file=sys.stderr)
            if (more := len(entries) - MOST_REPORTS) > 0:
                print(f"{more:,} {what} graphs", end="\n\n", file=sys.stderr)
        if not (self.compressed or self.plain):
            print("No graphs", file=sys.stderr)
        budget, _, peak, hits, misses = usage()
        if hits or misses:
            print(
                f"The pool took up to {peak:,} of its {budget:,} bytes, "
                f"with {hits / (hits + misses):.1%} hits",
                file=sys.stderr,
            )


def _counts(G: nx.Graph) -> tuple[int, int]:
    """Of nodes and edges, without calling a subclass's methods: it may be half made."""
    rows = vars(G).get("_adj")
    if not isinstance(rows, dict):
        return 0, 0
    multigraph, ends = isinstance(G, nx.MultiGraph), 0
    try:
        for node, row in rows.items():
            ends += sum(map(len, row.values())) if multigraph else len(row)
            if node in row and not isinstance(G, nx.DiGraph):
                ends += len(row[node]) if multigraph else 1
    except (AttributeError, TypeError):
        pass  # the script has put other things in there
    return len(rows), ends if isinstance(G, nx.DiGraph) else ends // 2


def _cause(G: nx.Graph) -> str:
    kind, expanded = type(G), vars(G).get("_expanded")
    if isinstance(expanded, str):
        return f"it was expanded by {expanded}"
    if expanded or "_plain" in vars(G):
        return "it was expanded"
    if kind is nx.PlanarEmbedding:
        return "nx.PlanarEmbedding keeps its dicts: see SuccinctPlanarEmbedding"
    if all(kind is not ours._plain for ours in CLASSES.values()) and (
        why := obstacle(kind)
    ):
        return f"the subclass {kind.__module__}.{kind.__qualname__} {why}"
    return (
        'its class was called with backend="networkx" or while the backend was off, or it '
        "is a shallow copy or a pickle that only dicts can represent"
    )
