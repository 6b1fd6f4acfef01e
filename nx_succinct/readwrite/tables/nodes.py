"""A table of nodes beside the table of edges, as GMNS and Gephi have it."""

import re
from typing import Any

import numpy as np

from nx_succinct._extras import require
from nx_succinct.arrays.geodesy import LONGITUDES
from nx_succinct.columns.choose import Values, joined
from nx_succinct.columns.groups import moved
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.tables.column_names import NODE_STEM, plain_name
from nx_succinct.readwrite.tables.edges import groups_of
from nx_succinct.readwrite.tables.end_columns import MOST_COMPARED, as_nodes
from nx_succinct.readwrite.tables.node_types import numbered_ends, of_one_type
from nx_succinct.readwrite.tables.table import Column, Table

__all__ = ["with_nodes"]


def with_nodes(found: Parsed, table: Table, settings: Settings) -> Parsed:
    """The table's nodes come first, in its order, with their attributes."""
    source, exact = table.source, table.declared.ends is not None
    j = (
        table.declared.ends[0]
        if table.declared.ends
        else _find_ids(table, found, settings)
    )
    names = table.attributes([j]) if settings.attributes else {}
    table.select({j, *names.values()})
    ids, (rows, _) = table.nodes((j, j), settings.nodetype)
    columns = {name: table.column(k) for name, k in names.items()}
    if table.geometry is not None and table.geometry in names.values():
        _as_coordinates(columns, table.names[table.geometry])

    own = found.nodes
    if not exact:
        ids, own = of_one_type(source, ids, own, settings.nodetype)
    both = joined([ids, own])
    nodes, (places, _) = numbered_ends(source, both, both, None, True)
    places, listed = places[len(ids.array) :], len(ids.array)
    if lacking := len(nodes.array) - listed:
        example = nodes.take([listed]).tolist()[0]
        what = f"{lacking:,} of the edges' nodes, such as {example!r}, are not in the column"
        if lacking == len(places) and listed and settings.node_id is None:
            raise source.error(None, f"all {what} {table.names[j]!r}; pass `node_id`")
        source.assume(None, f"{what} {table.names[j]!r}, so have no attributes")
    items = rows.astype(np.int64)
    if listed < len(rows):
        source.assume(
            None,
            f"{len(rows) - listed:,} rows repeat a node, and only the last of each counts",
        )
        last = np.zeros(listed, np.int64)
        np.maximum.at(last, items, np.arange(len(rows), dtype=np.int64))
        items = np.full(len(rows), -1)
        items[last] = np.arange(listed, dtype=np.int64)
    crs = (table.declared.graph_data or {}).get("crs")
    systems = [str(c) for c in (crs, (found.graph_data or {}).get("crs")) if c]
    distinct = {"" if c.lower() in LONGITUDES else c.lower() for c in systems}
    if len(distinct) > 1 and not exact and settings.crs is None:
        source.assume(
            None,
            "the nodes are in {:.40} and the edges in {:.40}, and neither is "
            "transformed".format(*systems),
        )
    return found._replace(
        nodes=nodes,
        ends=(places[found.ends[0]], places[found.ends[1]]),
        node_data=moved(groups_of(columns, len(rows)), items),
        graph_data=({"crs": crs} if crs else {}) | dict(found.graph_data or {}),
    )


def _find_ids(table: Table, found: Parsed, settings: Settings) -> int:
    """The column that has most of the edges' nodes. Its name settles a tie."""
    if settings.node_id is not None:
        return table.find(settings.node_id)
    names = [*map(plain_name, table.names[:MOST_COMPARED])]
    names += [""] * (len(table.names) - len(names))
    named = [
        j
        for j, name in enumerate(names)
        if j in table.index
        or NODE_STEM.fullmatch(name)
        or re.fullmatch("name|label|n", name)
    ]
    known = None if found.nodes.kind is int else {*map(str, found.nodes.tolist())}

    def matches(j: int) -> int:
        cells = {*as_nodes(table.sample(j))}
        if known is not None:
            return len(known & {*map(str, [*cells, *table.sample(j)])})
        numbers = [cell for cell in cells if type(cell) is int and abs(cell) < 2**63]
        return int(np.isin(np.array(numbers, np.int64), found.nodes.array).sum())

    named.sort(key=lambda j: not NODE_STEM.fullmatch(names[j]))
    scores = {j: matches(j) for j in named or [0]}
    if not any(scores.values()):
        scores |= {j: matches(j) for j in range(min(len(names), MOST_COMPARED))}
    best = max(scores, key=scores.__getitem__)
    if best not in (0, *named):
        table.source.assume(
            None,
            f"the nodes are taken from the column {table.names[best]!r}",
            "node_id",
        )
    return best


def _as_coordinates(columns: dict[str, Column], name: str) -> None:
    """Points become x and y, unless there are such columns."""
    shapely = require("shapely", "a layer of nodes")
    points: Any = columns[name].objects()
    if not np.isin(shapely.get_type_id(points), (-1, shapely.GeometryType.POINT)).all():
        return
    del columns[name]
    for key, get in zip(
        "xyz", (shapely.get_x, shapely.get_y, shapely.get_z), strict=True
    ):
        axis = get(np.where(shapely.is_empty(points), None, points))
        columns.setdefault(key, Column(Values(float, axis), np.isnan(axis)))
