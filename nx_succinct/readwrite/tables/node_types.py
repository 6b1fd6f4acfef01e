"""Make nodes that come in two columns, or two tables, of one type."""

import re

import numpy as np

from nx_succinct.columns.choose import Values, from_array, from_list
from nx_succinct.compression.arrays import Ends
from nx_succinct.convert.assembly import number_names, number_nodes
from nx_succinct.readwrite.description import Description
from nx_succinct.readwrite.text.cells import INTEGER

__all__ = ["numbered_ends", "of_one_type"]

EXACT = 2**53  # from here on, floats skip integers


def numbered_ends(
    source: Description, u: Values, v: Values, nodetype: type | None, exact: bool
) -> tuple[Values, Ends]:
    """With `exact`, 7 and "7" are known to be two nodes."""
    if nodetype is int:
        u, v = (_as_integers(run) or run for run in (u, v))
    if not exact:
        u, v = of_one_type(source, u, v, nodetype)
    if u.kind is v.kind is int and nodetype is not str:
        return number_nodes(np.column_stack([u.array, v.array]))
    names = [
        map(nodetype, run.tolist()) if nodetype else run.tolist() for run in (u, v)
    ]
    try:
        return number_names(zip(*names, strict=True))
    except (TypeError, ValueError) as err:
        raise source.error(None, f"a value cannot be a node: {err}") from None


def of_one_type(
    source: Description, u: Values, v: Values, nodetype: type | None
) -> tuple[Values, Values]:
    """Integers if that changes no node, and else text where either is text."""
    if u.kind is v.kind or not (len(u.array) and len(v.array)):
        return u, v
    first, second = _as_integers(u), _as_integers(v)
    if first and second:
        return first, second
    if str in (u.kind, v.kind):
        outcome = "so all are read as text"
        u, v = (
            from_list([*map(str, run.tolist())]) for run in (first or u, second or v)
        )
    else:
        outcome = "and are kept so"
    kinds = {type(node) for run in (u, v) for node in run.tolist()}
    if nodetype is None and (str in kinds or len(kinds) > 1):
        source.assume(None, f"the nodes are of two types, {outcome}", "nodetype")
    return u, v


def _as_integers(values: Values) -> Values | None:
    kind, array = values
    if kind is int:
        return values
    if array.dtype.kind == "f":
        fit = (np.abs(array) < EXACT).all() and not (array % 1).any()
        return from_array(array.astype(np.int64)) if fit else None
    names = values.tolist()
    if all(
        re.fullmatch(rf"{INTEGER}(\.0+)?", str(name)) for name in set(map(str, names))
    ):
        return from_list([int(str(name).partition(".")[0]) for name in names])
    return None
