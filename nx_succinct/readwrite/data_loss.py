"""Warn of what a format that is being written has no place for."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from nx_succinct._extras import require
from nx_succinct.classes.graph import SuccinctGraph

__all__ = [
    "SCALARS",
    "as_text",
    "check_names",
    "crs_of",
    "edge_keys",
    "edge_table",
    "edge_types",
    "left_out",
    "nodes_as_text",
    "plain",
    "types_of",
    "values_as_text",
    "warn",
    "weight_type",
]

SCALARS = {bool, int, float, str}
Types = dict[Any, set[type]]


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)


def plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def types_of(records: Iterable[Mapping[Any, Any]]) -> Types:
    """The types that each attribute has, with NumPy's scalars as Python's."""
    types: Types = {}
    for record in records:
        for key, value in record.items():
            types.setdefault(key, set()).add(type(plain(value)))
    return types


def edge_types(S: SuccinctGraph) -> Types:
    return types_of(data for *_, data in S.edges(data=True))


def left_out(what: str, names: Iterable[Any]) -> None:
    if listed := ", ".join(sorted(map(repr, names))):
        warn(f"the format has no place for the {what} {listed}")


def as_text(names: Iterable[Any]) -> None:
    if listed := ", ".join(sorted(map(repr, names))):
        warn(f"values of {listed} are written as text")


def values_as_text(types: Types) -> None:
    as_text(key for key, kinds in types.items() if not kinds <= SCALARS)


def nodes_as_text(S: SuccinctGraph, kept: set[type]) -> None:
    """`kept` has the types of node that the format gives back."""
    kinds = {type(plain(node)) for node in S}
    if not kinds <= kept:
        if len(kinds) > 1:
            check_names(S, "nodes")
        listed = ", ".join(sorted(kind.__name__ for kind in kinds - kept))
        warn(f"nodes of the type {listed} are written as text")


def check_names(names: Iterable[Hashable], what: str) -> None:
    seen: dict[str, Hashable] = {}
    for name in names:
        if seen.setdefault(str(name), name) is not name:
            raise ValueError(
                f"the {what} {seen[str(name)]!r} and {name!r} would be the same as text"
            )


def edge_keys(S: SuccinctGraph) -> None:
    parallel_edges = (keydict for row in S._adj.values() for keydict in row.values())
    if S.is_multigraph() and any(
        list(keydict) != list(range(len(keydict))) for keydict in parallel_edges
    ):
        warn("the format has no place for the edges' keys")


def edge_table(S: SuccinctGraph) -> Types:
    """Warn of what a table of the edges leaves out, and give the types of its columns."""
    edge_keys(S)
    types = edge_types(S)
    check_names(types, "attributes")
    left_out("node attributes", types_of(S._node.values()))
    if lone := sum(degree == 0 for _, degree in S.degree):
        warn(f"an edge list leaves out the {lone:,} isolated nodes")
    return types


def weight_type(S: SuccinctGraph) -> type | None:
    """For a format whose edges have a number and nothing else."""
    types = edge_types(S)
    kinds = types.pop("weight", set())
    left_out("edge attributes", types)
    if not kinds <= {bool, int, float}:
        raise ValueError(
            "the format needs weights that are numbers; export an edge list"
        )
    if bool in kinds:
        warn("weights that are truth values are written as numbers")
    if (
        int in kinds
        and float not in kinds
        and any(
            not -(2**63) <= w < 2**63 for *_, w in S.edges(data="weight", default=1)
        )
    ):
        raise ValueError(
            "the format needs weights of at most 63 bits; export an edge list"
        )
    if kinds and any(weight is None for *_, weight in S.edges(data="weight")):
        warn("edges without a weight are given the weight 1")
    return float if float in kinds else int if kinds else None


def crs_of(S: SuccinctGraph) -> Any:
    """As pyproj has it, or None. GDAL would take a text for an address, and fetch it."""
    if (crs := S.graph.get("crs")) is None:
        return None
    pyproj = require("pyproj", "writing a CRS")
    try:
        return pyproj.CRS(crs)
    except pyproj.exceptions.CRSError:
        warn(f"the CRS {crs!r:.60} is not known, and is left out")
        return None
