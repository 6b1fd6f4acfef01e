"""The one place where a table's columns get their roles: ends, key, direction, attributes."""

from collections.abc import Mapping
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from nx_succinct._extras import require
from nx_succinct.arrays.geodesy import is_geographic
from nx_succinct.columns.groups import Group, from_columns
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.tables.directions import (
    Arcs,
    arcs_of,
    find_direction,
    read_directions,
)
from nx_succinct.readwrite.tables.end_columns import Pair, find_ends
from nx_succinct.readwrite.tables.geometries import is_line
from nx_succinct.readwrite.tables.keys import edge_keys
from nx_succinct.readwrite.tables.lines import LineNetwork, located
from nx_succinct.readwrite.tables.table import Column, Table

__all__ = ["OPTIONS", "groups_of", "read_edges"]

OPTIONS = "oneway tolerance split crs"
LOOKED_AT = 20  # values that are not blank


def read_edges(table: Table, settings: Settings) -> Parsed:
    declared, lines = table.declared, _find_lines(table)
    pair = find_ends(table, settings, lines)
    if pair and (settings.tolerance is not None or settings.split):
        raise table.source.error(
            None,
            "`tolerance` and `split` are for lines that meet by their ends, and its nodes "
            f"are in the {table.source.facts['nodes']}",
        )
    are_lines = table.is_layer or not pair
    multigraph = are_lines or declared.multigraph
    direction = find_direction(table, settings, pair or (), hints=not are_lines)
    key = (
        _find_key(table, pair) if pair and (multigraph or settings.multigraph) else None
    )
    # A column of keys is an attribute too, unless it was never among the values.
    used = [*(pair or [lines]), key if key in (declared.key, *table.index) else None]
    names = table.attributes(used) if settings.attributes else {}
    others = {j for j in (*names.values(), direction, key) if j is not None}
    table.select({*others, *(pair or ())})

    graph_data = dict(declared.graph_data or {})
    if settings.crs is not None:
        with table.source.refusing(f"the `crs` {settings.crs!r:.40} is not known"):
            is_geographic(settings.crs)
        graph_data["crs"] = settings.crs
    if pair:
        network, (nodes, ends) = None, table.nodes(pair, settings.nodetype)
    else:
        assert lines is not None
        network = LineNetwork(table, lines, settings, graph_data)
        nodes, ends = network.nodes, network.ends
    columns = {j: table.column(j) for j in sorted(others)}
    attributes = {name: columns[j] for name, j in names.items()}
    found = Parsed(nodes, ends, declared.directed, [], [], multigraph=multigraph)
    if network:
        found = found._replace(node_data=network.node_data())
        network.compare(columns)
    elif are_lines and settings.attributes and not declared.ends:
        node_data = located(table, attributes, found, graph_data)
        found = found._replace(node_data=node_data if settings.nodes is None else [])

    arcs = None
    if direction is not None:
        ways = read_directions(table, direction, columns[direction], settings)
        if ways is not None:
            said = settings.oneway is not None or bool(ways.any())
            found = found._replace(directed=said if settings.directed is None else None)
            if said if settings.directed is None else settings.directed:
                arcs = arcs_of(ways[network.rows] if network else ways, ends)
                found = found._replace(ends=arcs.ends(ends))
    if key is not None:
        found = _keyed(table, found, _along(columns[key], arcs), settings)
    if network and settings.attributes:
        found = found._replace(edge_records=network.records(attributes, arcs))
    else:
        attributes = {name: _along(c, arcs) for name, c in attributes.items()}
        for name, j in names.items():
            if arcs and j == table.geometry:
                _reverse(attributes[name], arcs.backward)
        found = found._replace(edge_data=groups_of(attributes, len(found.ends[0])))
    return found._replace(graph_data=graph_data)


def groups_of(columns: Mapping[str, Column], count: int) -> list[Group]:
    values = {name: column.values for name, column in columns.items()}
    missing = {name: c.missing for name, c in columns.items() if c.missing.any()}
    return from_columns(values, count, missing)


def _along(column: Column, arcs: Arcs | None) -> Column:
    return column if arcs is None else column.take(arcs.rows)


def _reverse(shapes: Column, backward: NDArray[np.bool_]) -> None:
    array, turned = shapes.values.array, backward & ~shapes.missing
    if turned.any():
        array[turned] = require("shapely", "a layer of lines").reverse(array[turned])


def _find_lines(table: Table) -> int | None:
    """The column of geometries, if they are lines."""
    if table.is_layer or table.declared.ends:
        return table.geometry
    columns = range(len(table.names)) if table.geometry is None else [table.geometry]
    for j in columns:
        cells = filter(None, table.sample(j, LOOKED_AT * LOOKED_AT))
        if any(map(is_line, islice(cells, LOOKED_AT))):
            return j
    return None


def _find_key(table: Table, pair: Pair) -> int | None:
    """As OSMnx has it: a column of that name, or the third level of the index."""
    if table.declared.ends:
        return table.declared.key
    if len(table.index) == 3 and table.index[:2] == pair:
        return table.index[2]
    found = table.names.index("key") if "key" in table.names else None
    return None if found in pair else found


def _keyed(table: Table, found: Parsed, keys: Column, settings: Settings) -> Parsed:
    directed = bool(settings.directed if found.directed is None else found.directed)
    groups = (
        None if keys.missing.any() else edge_keys(found.ends, directed, keys.values)
    )
    if groups is None:
        table.source.assume(
            None,
            "its keys are blank or repeat, so parallel edges are numbered from 0",
            *["directed"] * (not directed),
        )
    return found._replace(edge_keys=groups or (), multigraph=True)
