"""OpenStreetMap's streets, as the graph that OSMnx makes of them before it simplifies."""

import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_succinct import __version__
from nx_succinct._memory import release
from nx_succinct.arrays.geodesy import great_circle
from nx_succinct.columns import excerpts
from nx_succinct.columns.choose import Values, distinct_bits
from nx_succinct.columns.compiled import Table
from nx_succinct.columns.polylines import spans
from nx_succinct.compression.arrays import Ends, Ids
from nx_succinct.compression.limits import check_size
from nx_succinct.readwrite.drivers.osm.elements import Nodes, Numbers, Ways
from nx_succinct.readwrite.drivers.osm.opl import flavour_of, opl_blocks
from nx_succinct.readwrite.parsed import Parsed, Settings
from nx_succinct.readwrite.source import Source

__all__ = ["read_osm"]

AT_ONCE = 1 << 16  # arcs
MANY = 100  # nodes


def read_osm(source: Source, settings: Settings) -> Parsed:
    ways = Ways(settings, nodes := Nodes(settings))
    # Reading the ways first spares keeping the other nodes, but XML is too slow to read twice.
    for kinds in ("WAY", "NODE") if flavour_of(source) == "pbf" else ("NODE WAY",):
        wanted = distinct_bits(ways.references()) if kinds == "NODE" else None
        with closing(opl_blocks(source, kinds, ways.wanted)) as blocks:
            for block in blocks:
                if block[:1] == b"n" and b"\nw" not in block:
                    nodes.add(block, wanted)
                    continue
                lines = block.split(b"\n")
                ways.add([line for line in lines if line[:1] == b"w"])
                check_size(0, 2 * ways.steps)  # most are two-way
                nodes.add(b" ".join(line for line in lines if line[:1] == b"n"), wanted)
    table = ways.table()
    references, owners = ways.paths()
    ids, points, node_data, positions = nodes.among(references)
    del nodes, ways.nodes, references, wanted
    release(len(positions))
    check_size(len(ids), 2 * ways.steps, 4 * ways.steps)
    ends, owners, backs = _arcs(positions, owners, np.asarray(ways.directions))
    _describe(source, ways, positions, len(owners))
    del ways, positions
    release(len(owners))
    graph_data = {
        "created_date": time.strftime("%Y-%m-%d %H:%M:%S"),
        "created_with": f"nx-succinct {__version__}",
        "crs": "epsg:4326",
    }
    records = (
        _records(table, owners, backs, ends, points) if table and len(owners) else None
    )
    return Parsed(
        Values(int, ids),
        ends,
        True,
        node_data,
        [],
        multigraph=True,
        edge_records=records,
        graph_data=graph_data,
    )


def _describe(source: Source, ways: Ways, positions: Numbers, arcs: int) -> None:
    """And say why, if the graph is empty or nearly so."""
    tags = " or ".join(
        key + (f"={','.join(sorted(values))}" if values else "")
        for key, values in ways.wanted.items()
    )
    outside = np.count_nonzero(positions < 0)
    source.facts["ways"] = (
        f"{ways.network_type or f'all with the tag {tags}'}, "
        f"with {outside:,} of their nodes outside the extract"
        + f", and without {ways.deleted:,} that are deleted"
        * bool(ways.deleted)
    )
    hint = "Overpass gives those with `out geom`, or after `>;`"
    if ways.nameless:
        source.assume(
            None, "its ways give no ids of nodes, so they meet at equal coordinates"
        )
    if 0 < outside == len(positions):
        source.assume(
            None, f"it has ways but none of their nodes, so the graph is empty; {hint}"
        )
    elif 2 * outside > max(len(positions), MANY) or (outside and not arcs):
        source.assume(
            None,
            f"{outside:,} of its ways' {len(positions):,} nodes are missing; {hint}",
        )
    elif not ways.tagged:
        but = ", but for deleted ones" * bool(ways.deleted)
        source.assume(
            None,
            f"it has no way with the tag {tags}{but}, so the graph is empty",
            "tags",
        )
    elif not len(ways.sizes):
        what = f"none of its ways is for {ways.network_type!r}, so the graph is empty"
        source.assume(None, what, "network_type")
    elif not arcs:
        source.assume(
            None,
            f"its ways are deleted or list no nodes, so the graph has no edges; {hint}",
        )


def _arcs(
    positions: Numbers, owners: Ids, directions: NDArray[Any]
) -> tuple[Ends, Ids, NDArray[np.bool_]]:
    """The arcs, each one's way, and which lead back. A way has those after its others."""
    present = positions >= 0
    steps = np.flatnonzero((owners[1:] == owners[:-1]) & present[1:] & present[:-1])
    firsts = np.flatnonzero(np.diff(owners[steps].astype(np.int64), prepend=-1))
    sizes, ways = np.diff(firsts, append=len(steps)), owners[steps[firsts]]
    # A two-way street has two runs of the same steps.
    runs = np.arange(len(ways), dtype=np.int64).repeat(1 + (directions[ways] == 0))
    returns = np.diff(runs, prepend=-1) == 0
    sizes, against = sizes[runs], directions[ways[runs]] < 0
    at = spans(
        firsts[runs] + against * (sizes - 1),
        sizes,
        np.where(against, -1, 1).astype(np.int8),
    )
    at, turned = steps[at], (returns | against).repeat(sizes)
    nodes = positions.astype(np.uint32)
    return (
        (nodes[at + turned], nodes[at + ~turned]),
        ways[runs].repeat(sizes),
        returns.repeat(sizes),
    )


def _records(
    table: Table,
    owners: Ids,
    backs: NDArray[np.bool_],
    ends: Ends,
    points: NDArray[Any],
) -> excerpts.Excerpt:
    """An arc has the attributes of its way, which are looked up a column at a time."""

    def of_way(c: int) -> Callable[[Ids, bool], Values]:
        return lambda arcs, _: Values(*table.columns[c].unpack()).take(
            table.places(c, owners[arcs])
        )

    def lengths(arcs: Ids, lend: bool) -> Values:
        metres = np.empty(len(arcs))
        for first in range(0, len(arcs), AT_ONCE):
            some = arcs[first : first + AT_ONCE]
            metres[first : first + AT_ONCE] = great_circle(
                *(points[end[some]] for end in ends)
            )
        return Values(np.float64, metres)

    shared = [
        excerpts.Source(key, table.columns[c].kind, of_way(c), alike=owners.take)
        for c, key in enumerate(table.keys)
    ]
    own = (
        excerpts.Source(
            "reversed", bool, lambda arcs, _: Values(bool, backs[arcs].astype(np.int64))
        ),
        excerpts.Source("length", np.float64, lengths),
    )
    layouts = [
        (*(shared[c] for c in members), *own)
        for members in np.split(table.members, table.starts[1:-1])
    ]
    labels = table.layout.unpack().astype(np.uint32)[owners]
    return excerpts.Excerpt(np.arange(len(owners), dtype=np.uint32), labels, layouts)
